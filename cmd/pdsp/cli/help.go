package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// textWidth is the column at which text wraps.
const textWidth = 80

func overview() string {
	var b strings.Builder
	b.WriteString("pdsp picks the p most diverse of n items and proves the choice optimal.\n\n")
	b.WriteString("Usage:\n  pdsp COMMAND [options]\n\nCommands:\n")
	for _, cmd := range commands {
		fmt.Fprintf(&b, "  %-11s %s\n", cmd.name, cmd.summary)
	}
	b.WriteString(`
Examples:
  pdsp solve points.csv -p 10 -o chosen.csv --plot chosen.png
  pdsp generate -n 2000 | pdsp solve - -p 10% --json
  pdsp compare points.csv -p 10 --methods paper@highs,glover@glpk,native

Exit status: 0 with a selection, 1 on a failure, 2 on bad usage or input,
3 when no selection meets the constraints.

'pdsp help COMMAND' lists a command's options; 'pdsp --version' the version.
`)
	return b.String()
}

func (cmd command) help(fs *flagSet) string {
	var b strings.Builder
	fmt.Fprintf(&b, "Usage:\n  %s\n", strings.TrimSpace("pdsp "+cmd.name+" "+cmd.usage))
	for paragraph := range strings.SplitSeq(cmd.about, "\n\n") {
		b.WriteString("\n" + wrap("", strings.Fields(paragraph), 0))
	}
	const usageColumn = 28
	for k, f := range fs.all() {
		if heading, ok := fs.headings[k]; ok {
			b.WriteString("\n" + heading + ":\n")
		}
		if f.Hidden {
			continue
		}
		value, usage := pflag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		head := "      --" + f.Name + " " + value
		if f.Shorthand != "" {
			head = "  -" + f.Shorthand + ", " + head[6:]
		}
		if len(head) > usageColumn-2 {
			b.WriteString(strings.TrimRight(head, " ") + "\n")
			head = ""
		}
		b.WriteString(wrap(head, strings.Fields(usage), usageColumn))
	}
	if cmd.examples != "" {
		b.WriteString("\nExamples:\n")
		for line := range strings.SplitSeq(strings.TrimSpace(cmd.examples), "\n") {
			b.WriteString(strings.TrimRight("  "+line, " ") + "\n")
		}
	}
	return b.String()
}

// wrap fills lines with words from column indent on. The first line starts with head.
func wrap(head string, words []string, indent int) string {
	var b strings.Builder
	line := fmt.Sprintf("%-*s", indent, head)
	for k, word := range words {
		switch {
		case k == 0:
			line += word
		case len(line)+1+len(word) > textWidth:
			b.WriteString(line + "\n")
			line = strings.Repeat(" ", indent) + word
		default:
			line += " " + word
		}
	}
	return b.String() + line + "\n"
}
