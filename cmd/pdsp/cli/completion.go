package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

var shells = []string{"bash", "zsh", "fish"}

func init() {
	register(command{
		name: "completion", rank: 90,
		usage:   strings.Join(shells, "|"),
		summary: "print a shell's completion script",
		about:   "Print the script that completes pdsp's commands, options and their values in a shell.",
		examples: `
source <(pdsp completion bash)                 # in ~/.bashrc
source <(pdsp completion zsh)                  # in ~/.zshrc, after compinit
pdsp completion fish > ~/.config/fish/completions/pdsp.fish`,
		define: func(*flagSet) runFunc { return runCompletion },
	})
}

func runCompletion(_ context.Context, c *console, args []string) error {
	if len(args) != 1 {
		return usagef("name one shell: %s", strings.Join(shells, ", "))
	}
	if err := oneOf(args[0], shells); err != nil {
		return usagef("the shell %w", err)
	}
	script := map[string]func([]completion) string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}[args[0]]
	return c.print(script(completions()))
}

// completion is what a shell can offer for one command.
type completion struct {
	name, summary string
	words         []string // its arguments, when they are not files
	flags         []flagCompletion
}

type flagCompletion struct {
	*pflag.Flag
	text   string
	value  string // the name of its value; empty for a switch
	values []string
}

func (f flagCompletion) takesPath() bool { return f.value == "FILE" || f.value == "DIR" }

func (f flagCompletion) spellings() []string {
	if f.Shorthand == "" {
		return []string{"--" + f.Name}
	}
	return []string{"-" + f.Shorthand, "--" + f.Name}
}

func completions() (all []completion) {
	for _, cmd := range commands {
		entry := completion{name: cmd.name, summary: cmd.summary}
		if cmd.name == "completion" {
			entry.words = shells
		}
		fs, _ := cmd.flags()
		fs.BoolP("help", "h", false, "describe this command")
		for _, f := range fs.all() {
			if !f.Hidden {
				value, text := pflag.UnquoteUsage(f)
				entry.flags = append(entry.flags, flagCompletion{f, text, value, fs.values[f.Name]})
			}
		}
		all = append(all, entry)
	}
	return append(all, completion{name: "help", summary: "describe a command", words: commandNames()})
}

func bashScript(all []completion) string {
	var b strings.Builder
	fmt.Fprintf(&b, `# bash completion for pdsp
_pdsp() {
  local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} words='' flags='' head=''
  if [[ $cur == = ]]; then cur=; elif [[ $prev == = ]]; then prev=${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then
    words='%s help --version'
  else
    case ${COMP_WORDS[1]} in
`, strings.Join(commandNames(), " "))
	for _, cmd := range all {
		var flags []string
		fmt.Fprintf(&b, "    %s)\n      words='%s'\n      case $prev in\n", cmd.name, strings.Join(cmd.words, " "))
		for _, f := range cmd.flags {
			flags = append(flags, f.spellings()...)
			if f.values != nil {
				fmt.Fprintf(&b, "      %s) words=%s ;;\n", strings.Join(f.spellings(), "|"), shellQuote(strings.Join(f.values, " ")))
			}
		}
		fmt.Fprintf(&b, "      esac\n      flags='%s' ;;\n", strings.Join(flags, " "))
	}
	b.WriteString(`    esac
    [[ $cur == -* ]] && words=$flags
  fi
  [[ $cur == *,* ]] && head=${cur%,*},
  COMPREPLY=($(compgen -P "$head" -W "$words" -- "${cur##*,}"))
}
complete -o default -F _pdsp pdsp
`)
	return b.String()
}

func zshScript(all []completion) string {
	escape := strings.NewReplacer(`\`, `\\`, `[`, `\[`, `]`, `\]`, `:`, `\:`).Replace
	var b strings.Builder
	b.WriteString("#compdef pdsp\n_pdsp() {\n  if ((CURRENT == 2)); then\n    local -a subcommands=(\n")
	for _, cmd := range all {
		fmt.Fprintf(&b, "      %s\n", shellQuote(cmd.name+":"+cmd.summary))
	}
	b.WriteString("    )\n    _describe command subcommands\n    return\n  fi\n  shift words\n  ((CURRENT--))\n  case $words[1] in\n")
	for _, cmd := range all {
		fmt.Fprintf(&b, "  %s) _arguments -S \\\n", cmd.name)
		for _, f := range cmd.flags {
			var action, joiner string
			switch {
			case f.takesPath():
				action = "_files"
			case f.values != nil && strings.HasSuffix(f.Value.Type(), "Slice"):
				action = "_sequence compadd - " + strings.Join(f.values, " ")
			case f.values != nil:
				action = "(" + strings.Join(f.values, " ") + ")"
			}
			if f.value != "" {
				action = ":" + escape(f.value) + ":" + action
			}
			for _, spelling := range f.spellings() {
				if f.value != "" && strings.HasPrefix(spelling, "--") {
					joiner = "="
				}
				fmt.Fprintf(&b, "    %s \\\n", shellQuote("*"+spelling+joiner+"["+escape(f.text)+"]"+action))
			}
		}
		if cmd.words != nil {
			fmt.Fprintf(&b, "    ':name:(%s)' ;;\n", strings.Join(cmd.words, " "))
		} else {
			b.WriteString("    '*:file:_files' ;;\n")
		}
	}
	b.WriteString("  esac\n}\nif [[ $funcstack[1] == _pdsp ]]; then _pdsp \"$@\"; else compdef _pdsp pdsp; fi\n")
	return b.String()
}

func fishScript(all []completion) string {
	var b strings.Builder
	b.WriteString("# fish completion for pdsp\ncomplete -c pdsp -n __fish_use_subcommand -l version -d 'print the version'\n")
	for _, cmd := range all {
		fmt.Fprintf(&b, "complete -c pdsp -n __fish_use_subcommand -f -a %s -d %s\n", cmd.name, shellQuote(cmd.summary))
		within := "complete -c pdsp -n '__fish_seen_subcommand_from " + cmd.name + "'"
		if cmd.words != nil {
			fmt.Fprintf(&b, "%s -f -a '%s'\n", within, strings.Join(cmd.words, " "))
		}
		for _, f := range cmd.flags {
			line := []string{within, "-l", f.Name, "-d", shellQuote(f.text)}
			if f.Shorthand != "" {
				line = slices.Insert(line, 1, "-s", f.Shorthand)
			}
			switch {
			case f.takesPath():
				line = append(line, "-r -F")
			case f.value != "":
				line = append(line, "-x -a", shellQuote(strings.Join(f.values, " ")))
			}
			b.WriteString(strings.Join(line, " ") + "\n")
		}
	}
	return b.String()
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
