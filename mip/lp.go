package mip

import (
	"bufio"
	"io"
	"math"
)

// WriteLP writes m in the CPLEX LP format, with every number in full.
//
// So that every solver can read the file, an offset becomes the cost of a
// variable "constant" that is fixed at 1, a row with two different bounds
// becomes two rows, and a row with none is left out. A name keeps only its ASCII
// letters and digits, with "_" for the rest; it gets a "_" in front if it looks
// like a keyword or a number, and a number behind if it is taken.
func WriteLP(w io.Writer, m *Model) error {
	f, err := newFile(m)
	if err != nil {
		return err
	}
	out := &lineWriter{buffer: bufio.NewWriter(w)}
	out.line(`\`, f.name)
	if m.Maximize {
		out.line("Maximize")
	} else {
		out.line("Minimize")
	}
	f.lpObjective(out)

	out.line("Subject To")
	relation := map[byte]string{'L': "<=", 'G': ">=", 'E': "="}
	for _, r := range f.rows {
		out.line("", r.name+":")
		for k, j := range r.index {
			out.term(r.value[k], f.vars[j].Name)
		}
		out.wrap(relation[r.sense] + " " + number(r.rhs))
	}

	out.line("Bounds")
	var integers []string
	for _, v := range f.vars {
		switch {
		case v.Lower == v.Upper:
			out.line("", v.Name, "=", number(v.Lower))
		case !finite(v.Lower) && !finite(v.Upper):
			out.line("", v.Name, "free")
		default:
			out.line("", number(v.Lower), "<=", v.Name, "<=", number(v.Upper))
		}
		if v.Integer {
			integers = append(integers, v.Name)
		}
	}
	if len(integers) > 0 {
		out.line("Generals")
		out.line()
		for _, name := range integers {
			out.wrap(name)
		}
	}
	out.line("End")
	return out.close()
}

// lpObjective lists every variable, even at no cost, so that readers keep their order.
func (f *file) lpObjective(out *lineWriter) {
	out.line("", f.objective+":")
	for _, v := range f.vars {
		out.term(v.Cost, v.Name)
	}
	if len(f.products) == 0 {
		return
	}
	out.wrap("+ [")
	for _, q := range f.products {
		if q.I == q.J {
			out.term(2*q.Value, f.vars[q.I].Name+" ^2")
		} else {
			out.term(2*q.Value, f.vars[q.I].Name+" * "+f.vars[q.J].Name)
		}
	}
	out.wrap("] / 2")
}

// lineWidth is where a long expression is broken. Some readers stop at 255.
const lineWidth = 100

// lineWriter writes lines of words. Its buffer keeps the first error for close.
type lineWriter struct {
	buffer  *bufio.Writer
	width   int // of the current line
	started bool
}

func (w *lineWriter) write(s string) {
	_, _ = w.buffer.WriteString(s)
	w.width += len(s)
}

// line starts a line of words with a space between them.
func (w *lineWriter) line(words ...string) {
	if w.started {
		w.write("\n")
	}
	w.width, w.started = 0, true
	for i, word := range words {
		if i > 0 {
			w.write(" ")
		}
		w.write(word)
	}
}

// wrap adds text to the line, or to a new one if it is full.
func (w *lineWriter) wrap(text string) {
	if w.width > 0 && w.width+len(text) >= lineWidth {
		w.line(" ")
	}
	w.write(" ")
	w.write(text)
}

func (w *lineWriter) term(coefficient float64, name string) {
	sign := "+ "
	if coefficient < 0 {
		sign = "- "
	}
	w.wrap(sign + number(math.Abs(coefficient)) + " " + name)
}

func (w *lineWriter) close() error {
	w.line()
	return w.buffer.Flush()
}
