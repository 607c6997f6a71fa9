package pdsp

import (
	"context"
	"errors"
	"math"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/internal/maxmin"
	"github.com/pdsp-go/pdsp/mip"
	"github.com/pdsp-go/pdsp/models"
)

// maxMin returns a row of the method table that leaves to solve only what has a smallest distance.
func maxMin(name string, solver solverUse, solve func(context.Context, *run) error) method {
	return method{name: name, objective: MaxMin, solver: solver, solve: func(ctx context.Context, r *run) error {
		if err := checkMaxMin(r.in); err != nil {
			return err
		}
		if r.in.P > 1 {
			return solve(ctx, r)
		}
		if i := maxmin.Single(r.in); i >= 0 {
			r.record.Offer([]int{i}, math.Inf(-1))
			r.result.Message = "one item has no smallest distance, so any item is as good"
		}
		r.record.Tighten(math.Inf(-1))
		return nil
	}}
}

func checkMaxMin(in *instance.Instance) error {
	if in.Scores != nil || in.Constant != 0 {
		return invalid("the objective %s is one distance; it takes no scores and no constant", MaxMin)
	}
	return nil
}

// search returns the bisection, which offers what it finds to the record.
func (r *run) search(bounded func(float64)) *maxmin.Search {
	return &maxmin.Search{
		Instance: r.in, Seed: r.opt.Seed, Bounded: bounded,
		Improved: func(selected []int, value float64) { r.record.Offer(selected, value) },
		Cutoff:   r.record.Cutoff, Nodes: &r.record.Nodes,
	}
}

func solveBisection(ctx context.Context, r *run) error {
	if n := r.in.N(); n > maxmin.MaxItems {
		return unsupported("the objective %s takes at most %d items, as each step needs a graph of their pairs; this instance has %d. "+
			"Use a sample, or the objective %s", MaxMin, maxmin.MaxItems, n, MaxSum)
	}
	s := r.search(r.record.Tighten)
	if r.solver != nil {
		// Whoever names a solver wants to see it work.
		s.Decide, s.Sparing = r.decide, r.opt.Solver == ""
	}
	if err := s.Guess(ctx); err != nil {
		return err
	}
	r.record.MarkRoot(r.record.Bound())
	return s.Prove(ctx)
}

// decide is a maxmin.Decider on the solver.
func (r *run) decide(ctx context.Context, items []int, clash func(i, j int) bool) ([]int, error) {
	model, err := models.Bisection(ctx, r.in, items, clash)
	if errors.Is(err, models.ErrTooLarge) {
		return nil, maxmin.ErrGaveUp
	} else if err != nil {
		return nil, err
	}
	r.measure(model.Model)
	for {
		outcome, err := r.runSolver(ctx, model.Model, mip.Options{}, func(float64) float64 { return r.record.Bound() })
		switch {
		case err != nil || outcome.Status == mip.Infeasible:
			return nil, err
		case outcome.X == nil:
			return nil, r.unsolved(outcome)
		}
		selected := model.Selection(outcome.X)
		if r.in.Check(selected) == nil {
			return selected, nil
		}
		model.Forbid(selected) // it met a row only within the solver's tolerance
	}
}

func solveBigM(ctx context.Context, r *run) error {
	return r.solveStatic(ctx, models.BigM(), func(ctx context.Context) (float64, error) {
		bound := math.Inf(1)
		err := r.search(func(b float64) { bound = b }).Guess(ctx)
		return bound, err
	})
}
