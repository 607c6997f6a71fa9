package cli

import (
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/pdsp-go/pdsp/internal/atomicfile"
)

// output is a file that a flag asks for. An empty path means that it was not
// given, and "-" means standard output.
type output struct {
	flag, path string
	extensions []string // when not nil, the path must end in one of them
}

// stdoutIf stands for a flag that, when given, takes standard output for itself.
func stdoutIf(given bool, flag string) output {
	if !given {
		return output{}
	}
	return output{flag: flag, path: "-"}
}

// checkOutputs refuses, before any work is done, an output that cannot be
// written or that would replace an input or another output.
func (c *console) checkOutputs(inputs []string, outputs ...output) error {
	outputs = slices.DeleteFunc(outputs, func(out output) bool { return out.path == "" })
	for k, out := range outputs {
		if out.extensions != nil && !slices.Contains(out.extensions, extension(out.path)) {
			return usagef("%s %s: the name must end in %s", out.flag, out.path, strings.Join(out.extensions, " or "))
		}
		for _, other := range outputs[:k] {
			if out.path == "-" && other.path == "-" {
				return usagef("%s and %s cannot both write to standard output", other.flag, out.flag)
			}
			if sameFile(out.path, other.path) {
				return usagef("%s and %s both name %s", other.flag, out.flag, out.path)
			}
		}
		if out.path == "-" {
			continue
		}
		for _, input := range inputs {
			if input == "-" && isOpenAs(out.path, c.stdin) || sameFile(out.path, input) {
				return usagef("%s %s would replace the input; choose another name", out.flag, out.path)
			}
		}
		if isOpenAs(out.path, c.stdout) || isOpenAs(out.path, c.stderr) {
			return usagef("%s %s would replace the file that the command's own output is redirected to", out.flag, out.path)
		}
		if err := atomicfile.Check(out.path); err != nil {
			return usagef("%s: %w", out.flag, err)
		}
		// From here on, a reader of standard output that leaves early must not cost the file.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	}
	return nil
}

// write sends what produce writes to path, atomically, or to standard output
// when path is empty or "-".
func (c *console) write(path string, produce func(io.Writer) error) error {
	if path == "" || path == "-" {
		return produce(c.stdout)
	}
	return atomicfile.Write(path, produce)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// sameFile reports whether a and b name one regular file, which need not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	return atomicfile.Resolve(a) == atomicfile.Resolve(b)
}

// isOpenAs reports whether path names the regular file behind stream.
func isOpenAs(path string, stream *os.File) bool {
	named, errNamed := os.Stat(path)
	open, errOpen := stream.Stat()
	return errNamed == nil && errOpen == nil && named.Mode().IsRegular() && os.SameFile(named, open)
}
