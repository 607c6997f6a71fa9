package mip

import (
	"bufio"
	"io"
)

// WriteMPS writes m in the free MPS format, with the conventions of WriteLP.
//
// The file always minimises, because no way of asking for a maximum is
// understood by every solver: GLPK refuses an OBJSENSE section. A model that
// maximises has its objective negated, and a comment in the file says so. Its
// solutions are the same, and their values have the opposite sign.
func WriteMPS(w io.Writer, m *Model) error {
	f, err := newFile(m)
	if err != nil {
		return err
	}
	out, sign := &lineWriter{buffer: bufio.NewWriter(w)}, 1.0
	if m.Maximize {
		sign = -1
		out.line("* The model maximises. This file minimises the negated objective.")
	}
	out.line("NAME", f.name)
	out.line("ROWS")
	out.line(" N", f.objective)
	for _, r := range f.rows {
		out.line("", string(r.sense), r.name)
	}
	f.mpsColumns(out, sign)
	out.line("RHS")
	for _, r := range f.rows {
		if r.rhs != 0 {
			out.line(mpsIndent, "RHS", r.name, number(r.rhs))
		}
	}
	f.mpsBounds(out)
	if len(f.products) > 0 {
		out.line("QUADOBJ") // one triangle of Q, in ½xᵀQx
	}
	for _, q := range f.products {
		if q.I == q.J {
			q.Value *= 2
		}
		out.line(mpsIndent, f.vars[q.I].Name, f.vars[q.J].Name, number(sign*q.Value))
	}
	out.line("ENDATA")
	return out.close()
}

const mpsIndent = "   "

func (f *file) mpsColumns(out *lineWriter, sign float64) {
	type entry struct {
		row   int
		value float64
	}
	columns := make([][]entry, len(f.vars))
	for i, r := range f.rows {
		for k, j := range r.index {
			columns[j] = append(columns[j], entry{i, r.value[k]})
		}
	}
	out.line("COLUMNS")
	for j, v := range f.vars {
		if v.Integer && (j == 0 || !f.vars[j-1].Integer) {
			out.line(mpsIndent, "MARKER 'MARKER' 'INTORG'")
		}
		out.line(mpsIndent, v.Name, f.objective, number(sign*v.Cost))
		for _, e := range columns[j] {
			out.line(mpsIndent, v.Name, f.rows[e.row].name, number(e.value))
		}
		if v.Integer && (j == len(f.vars)-1 || !f.vars[j+1].Integer) {
			out.line(mpsIndent, "MARKER 'MARKER' 'INTEND'")
		}
	}
}

// mpsBounds gives both bounds of every variable, as readers differ in their defaults.
func (f *file) mpsBounds(out *lineWriter) {
	out.line("BOUNDS")
	for _, v := range f.vars {
		bound := func(kind, open string, value float64) {
			if finite(value) {
				out.line("", kind, "BND", v.Name, number(value))
			} else {
				out.line("", open, "BND", v.Name)
			}
		}
		if v.Lower == v.Upper || !finite(v.Lower) && !finite(v.Upper) {
			bound("FX", "FR", v.Lower)
		} else {
			bound("LO", "MI", v.Lower)
			bound("UP", "PL", v.Upper)
		}
	}
}
