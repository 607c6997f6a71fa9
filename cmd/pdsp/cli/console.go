package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// console holds the standard streams. Results go to stdout; progress, notes
// and errors go to stderr.
type console struct {
	stdin, stdout, stderr *os.File
	quiet                 bool // -q: no notes and no progress
}

// print writes a result. The caller has passed any user's text through printable.
func (c *console) print(text string) error {
	_, err := c.stdout.WriteString(text)
	return err
}

// printJSON writes v on one line.
func (c *console) printJSON(v any) error {
	data, err := json.Marshal(v)
	if err != nil {
		return err
	}
	// JSON leaves DEL and the C1 controls raw, and terminals act on them.
	var text strings.Builder
	for _, r := range string(data) {
		if actsOnTerminal(r) {
			fmt.Fprintf(&text, `\u%04x`, r)
		} else {
			text.WriteRune(r)
		}
	}
	return c.print(text.String() + "\n")
}

// notef writes one line to stderr, unless -q was given.
func (c *console) notef(format string, args ...any) {
	if !c.quiet {
		_, _ = fmt.Fprintln(c.stderr, printable(fmt.Sprintf(format, args...)))
	}
}

// report writes the error that ends the command.
func (c *console) report(err error) {
	if _, silent := errors.AsType[silentExit](err); err == nil || silent {
		return
	}
	prefix := "pdsp: "
	for line := range strings.SplitSeq(err.Error(), "\n") {
		_, _ = fmt.Fprintln(c.stderr, prefix+printable(line))
		prefix = "      "
	}
}

// live reports whether stderr can show a line that is redrawn in place.
func (c *console) live() bool {
	return !c.quiet && term.IsTerminal(int(c.stderr.Fd())) && os.Getenv("TERM") != "dumb"
}

// printable escapes whatever in text a terminal would act on rather than show.
func printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if actsOnTerminal(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(text[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

func actsOnTerminal(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}
