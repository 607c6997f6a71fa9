// Package mip is a solver-neutral mixed-integer linear model, and the
// interface of a solver that accepts lazy rows from a callback.
package mip

// Model is a mixed-integer linear programme. An open bound is infinite.
type Model struct {
	Name     string
	Maximize bool
	Offset   float64 // added to the objective
	Vars     []Var
	Rows     []Row

	// Quadratic holds products that are added to the objective. The writers
	// accept them; solvers refuse a model that has any.
	Quadratic []Product
}

// Var is one variable.
type Var struct {
	Name         string // optional; used by the writers
	Lower, Upper float64
	Cost         float64 // coefficient in the objective
	Integer      bool

	// Priority is a hint: among fractional variables, branch on one with the
	// highest priority. A solver may ignore it.
	Priority int
}

// Row is the constraint Lower ≤ Σ Value[k]·x[Index[k]] ≤ Upper. No variable
// appears twice in Index.
type Row struct {
	Name         string // optional; used by the writers
	Index        []int
	Value        []float64
	Lower, Upper float64
}

// Product is the objective term Value·x[I]·x[J].
type Product struct {
	I, J  int
	Value float64
}

// AddVar appends v and returns its index.
func (m *Model) AddVar(v Var) int {
	m.Vars = append(m.Vars, v)
	return len(m.Vars) - 1
}

// Activity returns the row's sum at x.
func (r Row) Activity(x []float64) (sum float64) {
	for k, j := range r.Index {
		sum += r.Value[k] * x[j]
	}
	return sum
}

// Violation returns how far x lies outside the row, or 0 if it is inside.
func (r Row) Violation(x []float64) float64 {
	a := r.Activity(x)
	return max(r.Lower-a, a-r.Upper, 0)
}
