package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
)

const (
	mpiTag     = "efgc_mpi"
	mpiLibrary = "ompi-c"
	mpiAdvice  = "on Debian or Ubuntu, apt-get install openmpi-bin libopenmpi-dev pkg-config gcc; on a cluster, load its Open MPI module"
)

// UseMPI makes the solvers link Open MPI through cgo, or says what to install.
func (b *Builder) UseMPI(ctx context.Context) error {
	g := b.goCommand
	if g.GOOS != runtime.GOOS || g.GOARCH != runtime.GOARCH {
		return errors.New("--mpi links this machine's Open MPI, so it cannot build for another system; unset GOOS and GOARCH")
	}
	for _, command := range []string{g.CC, g.PKG_CONFIG} {
		name, _, _ := strings.Cut(command, " ")
		if _, err := exec.LookPath(strings.Trim(name, `"'`)); err != nil {
			return fmt.Errorf("--mpi needs Open MPI, a C compiler and pkg-config, and there is no %s on PATH; %s", name, mpiAdvice)
		}
	}
	if exec.CommandContext(ctx, g.PKG_CONFIG, "--exists", mpiLibrary).Run() != nil {
		return fmt.Errorf("--mpi needs Open MPI, and pkg-config does not find %s; %s, or add the folder of %[1]s.pc to PKG_CONFIG_PATH", mpiLibrary, mpiAdvice)
	}
	b.env, b.tags = []string{"CGO_ENABLED=1"}, mpiTag
	return nil
}
