package toolchain

// Arch is the GOARCH of the target system.
func (b *Builder) Arch() string { return b.goCommand.GOARCH }
