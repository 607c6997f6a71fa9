// Package cli is the pdsp command. It is a package so that another module can
// register a cut family and build its own pdsp:
//
//	func main() { os.Exit(cli.Main()) }
package cli

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// A command is one subcommand. Each has its own file, which registers it.
type command struct {
	name     string
	rank     int    // its place in the help
	usage    string // what follows the name on the usage line
	summary  string // one line, for the list of commands
	about    string // paragraphs, for its own help
	examples string // one command a line; lines that start with # explain

	// define declares the flags and returns the function that runs with them.
	define func(*flagSet) runFunc
}

// A runFunc gets the arguments that are not flags. Its context ends on the
// first Ctrl-C or SIGTERM. Its error decides the exit status; see exitStatus.
type runFunc func(ctx context.Context, c *console, args []string) error

var commands []command

func register(cmd command) {
	commands = append(commands, cmd)
	slices.SortStableFunc(commands, func(a, b command) int { return a.rank - b.rank })
}

// Main runs the command line in os.Args and returns the exit status.
func Main() int {
	ctx, stop := interruptible()
	defer stop()
	c := &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	err := dispatch(ctx, c, os.Args[1:])
	c.report(err)
	return exitStatus(err)
}

func dispatch(ctx context.Context, c *console, args []string) error {
	if len(args) == 0 {
		_, _ = c.stderr.WriteString(overview())
		return silentExit(exitUsage)
	}
	switch args[0] {
	case "--version", "version":
		return c.print("pdsp " + buildVersion() + "\n")
	case "help", "--help", "-h":
		if len(args) == 1 || args[1] == "help" {
			return c.print(overview())
		}
		args = []string{args[1], "--help"}
	}
	cmd, err := findCommand(args[0])
	if err != nil {
		return err
	}
	fs, run := cmd.flags()
	err = fs.Parse(args[1:])
	if errors.Is(err, pflag.ErrHelp) {
		return c.print(cmd.help(fs))
	}
	if err != nil {
		return usagef("%s\nsee 'pdsp %s --help'", fs.explain(err), cmd.name)
	}
	c.quiet = fs.quiet
	return run(ctx, c, fs.Args())
}

func commandNames() (names []string) {
	for _, cmd := range commands {
		names = append(names, cmd.name)
	}
	return names
}

func findCommand(name string) (command, error) {
	names := commandNames()
	if k := slices.Index(names, name); k >= 0 {
		return commands[k], nil
	}
	hint := didYouMean(name, append(names, "help", "--version"))
	if info, err := os.Stat(name); hint == "" && err == nil && !info.IsDir() {
		hint = "; did you mean 'pdsp solve " + name + "'?"
	}
	return command{}, usagef("unknown command %q%s\nthe commands are %s", name, hint, strings.Join(names, ", "))
}

func (cmd command) flags() (*flagSet, runFunc) {
	fs := newFlagSet(cmd.name)
	return fs, cmd.define(fs)
}
