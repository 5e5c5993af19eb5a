package safefile

import (
	"os"
	"path/filepath"
	"regexp"
)

// descriptor matches the names that a process has for its open files.
var descriptor = regexp.MustCompile(`^(/dev|/proc/[^/]+(/task/\d+)?)/fd/\d+$`)

// follow goes along links to the file that a path names, which need not exist
// yet. It stops at a descriptor, whose file was opened by somebody else.
func follow(path string) string {
	const mostLinks = 40
	for range mostLinks {
		// Nothing may be cleaned before its links are resolved, or link/.. would mean the wrong folder.
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(folder + "."); err == nil {
			folder, path = resolved+string(filepath.Separator), filepath.Join(resolved, name)
		}
		target, err := os.Readlink(path)
		if err != nil || descriptor.MatchString(path) {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + target
		}
	}
	return path
}

// IsStream tells what must not be replaced: devices, pipes, and whatever file
// the shell has put behind a descriptor.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		return false
	}
	return !info.Mode().IsRegular() || standardStream(path) != nil || descriptor.MatchString(follow(path))
}

// standardStream returns the standard output or error if path names its file.
// Opening that again would write at a position of its own, over what is printed.
func standardStream(path string) *os.File {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return stream
		}
	}
	return nil
}

// Same reports whether two paths name one file, which need not exist yet.
func Same(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	if errFirst == nil && errSecond == nil {
		return first.Mode().IsRegular() && os.SameFile(first, second)
	}
	a, b = follow(a), follow(b)
	return errFirst != nil && errSecond != nil &&
		filepath.Base(a) == filepath.Base(b) && sameFolder(filepath.Dir(a), filepath.Dir(b))
}

func sameFolder(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
