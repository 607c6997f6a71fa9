package pdsp

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pdsp-go/pdsp/cuts"
	"github.com/pdsp-go/pdsp/models"
)

// method is one row of the method table.
type method struct {
	name      string
	objective Objective
	solver    solverUse
	family    string // the default cut family, for a method that takes one
	pool      bool   // it can fill a solution pool

	// solve searches until r.record is closed, and reports all that it finds
	// there. It may give up with any error once ctx has ended.
	solve func(ctx context.Context, r *run) error
}

// solverUse says whether a method runs on a MILP solver.
type solverUse int

const (
	noSolver       solverUse = iota
	needsSolver              // run.solver is set
	optionalSolver           // run.solver is nil when none is installed and none was asked for
)

var methods = []method{
	{name: "native", objective: MaxSum, pool: true, solve: solveNative},
	{name: "lazy", objective: MaxSum, solver: needsSolver, family: "shifted", pool: true, solve: solveLazy},
	{name: "paper", objective: MaxSum, solver: needsSolver, family: "tangent", pool: true, solve: solvePaper},
	{name: "multitree", objective: MaxSum, solver: needsSolver, family: "tangent", solve: solveMultitree},
	linearised(models.Kuo()),
	linearised(models.Glover()),
	linearised(models.McCormick()),
	linearised(models.RLT()),
	linearised(models.RLTAggregate()),
	maxMin("bisection", optionalSolver, solveBisection),
	maxMin("big-m", needsSolver, solveBigM),
}

// Methods returns the names that Options.Method takes.
func Methods() []string {
	return append([]string{"auto"}, methodNames(func(method) bool { return true })...)
}

func methodNames(keep func(method) bool) (names []string) {
	for _, m := range methods {
		if keep(m) {
			names = append(names, m.name)
		}
	}
	return names
}

// hasRows reports whether the instance has side constraints that only a solver can take.
func (r *run) hasRows() bool { return len(r.in.Constraints) > 0 || r.in.MinDistance > 0 }

// autoMethod returns the fastest method that fits the request. Naming a solver or a cut family asks for a method that uses it.
func (r *run) autoMethod() string {
	switch {
	case r.opt.Objective == MaxMin:
		return "bisection"
	case r.hasRows() || r.opt.Solver != "" || r.opt.Cuts != "":
		return "lazy"
	}
	return "native"
}

// chooseMethod returns the method that the options name, once it is sure that the method can take the request.
func (r *run) chooseMethod() (method, error) {
	opt, name := r.opt, r.opt.Method
	if name == "auto" {
		name = r.autoMethod()
	}
	at := slices.IndexFunc(methods, func(m method) bool { return m.name == name })
	if at < 0 {
		return method{}, invalid("unknown method %q; the methods are %s", name, strings.Join(Methods(), ", "))
	}
	m := methods[at]
	r.result.Method = m.name
	if m.family != "" {
		r.result.Family = cmp.Or(opt.Cuts, m.family)
	}
	those := func(keep func(method) bool) string { return strings.Join(methodNames(keep), ", ") }
	if _, ok := cuts.Lookup(opt.Cuts); !ok && opt.Cuts != "" {
		return m, invalid("unknown cut family %q; the families are %s", opt.Cuts, strings.Join(cuts.Names(), ", "))
	}
	switch {
	case opt.Solver != "" && !slices.Contains(solverNames(), opt.Solver):
		return m, invalid("unknown solver %q; the solvers are %s", opt.Solver, strings.Join(solverNames(), ", "))
	case m.objective != opt.Objective:
		return m, unsupported("%s is for the objective %s; for %s use one of %s",
			m.name, m.objective, opt.Objective, those(func(m method) bool { return m.objective == opt.Objective }))
	case opt.Cuts != "" && m.family == "" && (m.name != "native" || opt.Cuts != "shifted"):
		return m, unsupported("%s takes no cut family; these methods do: %s", m.name, those(func(m method) bool { return m.family != "" }))
	case opt.pooled() && !m.pool:
		return m, unsupported("%s has no solution pool; for the objective %s, these methods do: %s",
			m.name, MaxSum, those(func(m method) bool { return m.pool }))
	case m.solver == noSolver && r.hasRows():
		return m, unsupported("%s takes include and exclude, but no quota, budget, linear row or minimum distance; use lazy", m.name)
	}
	return m, nil
}
