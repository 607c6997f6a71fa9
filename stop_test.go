package pdsp_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pdsp-go/pdsp"
	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/mip"
	"github.com/pdsp-go/pdsp/mip/miptest"
)

func generate(t *testing.T, shape instance.Shape, n, s, p int) *instance.Instance {
	t.Helper()
	points, err := instance.Generate(shape, n, s, 1)
	if err != nil {
		t.Fatal(err)
	}
	return &instance.Instance{Distances: points, P: p}
}

// TestStoppingKeepsASelectionAndAValidBound cancels at one progress report after another.
func TestStoppingKeepsASelectionAndAValidBound(t *testing.T) {
	for _, spec := range strings.Fields("native@ lazy@highs lazy@glpk paper@highs paper@glpk multitree@glpk") {
		t.Run(spec, func(t *testing.T) {
			method, solver, _ := strings.Cut(spec, "@")
			for _, in := range []*instance.Instance{generate(t, instance.Cube, 80, 20, 8), generate(t, instance.Cube, 3000, 3, 150)} {
				optimum := mustProve(t, in, pdsp.Options{}).Objective
				for _, reports := range []int{0, 1, 2, 3, 4} {
					// The deadline ends a method that makes fewer reports than that.
					ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
					if reports == 0 {
						cancel()
					}
					r, err := pdsp.Solve(ctx, in, pdsp.Options{Method: method, Solver: solver, Progress: func(pdsp.Progress) {
						if reports--; reports == 0 {
							cancel()
						}
					}})
					if cancel(); errors.Is(err, mip.ErrUnavailable) {
						miptest.Require(t, err)
					}
					if err != nil || in.Check(r.Selected) != nil || r.Objective > optimum*(1+1e-9) || r.Bound < optimum*(1-1e-12) {
						t.Fatalf("n = %d: %s with %v ≤ %v around the optimum %v, error %v", in.N(), r.Status, r.Objective, r.Bound, optimum, err)
					}
					if r.Status == pdsp.Optimal && !(r.Gap <= pdsp.DefaultGap) {
						t.Errorf("n = %d: optimal with the gap %v", in.N(), r.Gap)
					}
				}
			}
		})
	}
}

func TestStatusTellsADeadlineFromACancel(t *testing.T) {
	in := generate(t, instance.Sphere, 2000, 3, 10)
	if r, err := pdsp.Solve(context.Background(), in, pdsp.Options{TimeLimit: time.Millisecond}); err != nil || r.Status != pdsp.TimeLimit {
		t.Errorf("time limit: status %q, error %v", r.Status, err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if r, err := pdsp.Solve(ctx, in, pdsp.Options{}); err != nil || r.Status != pdsp.Interrupted || math.IsNaN(r.Objective) {
		t.Errorf("cancelled: status %q, objective %v, error %v", r.Status, r.Objective, err)
	}
}

func TestOneThreadRepeatsAndMoreAgree(t *testing.T) {
	in := generate(t, instance.Sphere, 40, 3, 8)
	first, again := mustProve(t, in, pdsp.Options{Threads: 1}), mustProve(t, in, pdsp.Options{Threads: 1})
	if first.Nodes != again.Nodes || first.Bound != again.Bound || !slices.Equal(first.Selected, again.Selected) {
		t.Errorf("two runs on one thread differ: %+v and %+v", first, again)
	}
	if many := mustProve(t, in, pdsp.Options{Threads: 4}); math.Abs(many.Objective-first.Objective) > 1e-9*first.Objective {
		t.Errorf("four threads give %v, one gives %v", many.Objective, first.Objective)
	}
}

func TestCopiesDoNotMultiplyTheSearch(t *testing.T) {
	in := generate(t, instance.Cube, 100, 20, 10)
	var coords []float64
	for i := range 6 * in.N() {
		coords = append(coords, in.Distances.(*instance.Points).Point(i%in.N())...)
	}
	copies, err := instance.NewPoints(coords, 20, instance.Euclidean, 1)
	if err != nil {
		t.Fatal(err)
	}
	plain := mustProve(t, in, pdsp.Options{Threads: 1})
	r := mustProve(t, &instance.Instance{Distances: copies, P: in.P}, pdsp.Options{Threads: 1})
	if r.Nodes > 5*plain.Nodes || r.Objective < plain.Objective*(1-1e-9) {
		t.Errorf("six copies: %v in %d nodes; one copy: %v in %d", r.Objective, r.Nodes, plain.Objective, plain.Nodes)
	}
}

// An incumbent can close a wide gap just as the context ends. The bound must then be the last one that was proven.
func TestStoppingAsTheGapClosesKeepsTheBound(t *testing.T) {
	in := generate(t, instance.Cube, 1500, 3, 120)
	var gaps []float64
	optimum := mustProve(t, in, pdsp.Options{Threads: 1, Progress: func(p pdsp.Progress) {
		if p.Gap > 1e-7 && p.Gap < 0.8 {
			gaps = append(gaps, p.Gap)
		}
	}}).Objective
	for _, gap := range gaps {
		ctx, cancel := context.WithCancel(context.Background())
		r, err := pdsp.Solve(ctx, in, pdsp.Options{Threads: 1, Gap: gap / 0.8999, Progress: func(p pdsp.Progress) {
			if p.Gap <= gap {
				cancel()
			}
		}})
		if cancel(); err != nil || r.Bound < optimum*(1-1e-12) {
			t.Errorf("gap %v: bound %v under the optimum %v, error %v", gap, r.Bound, optimum, err)
		}
	}
	if len(gaps) == 0 {
		t.Error("no gap was reported")
	}
}

func TestAFloodOfTiesStopsAtTheFinestGap(t *testing.T) {
	var coords []float64
	for i := range 60 {
		coords = append(coords, float64(i%5), float64(i%5*(i%5)))
	}
	points, err := instance.NewPoints(coords, 2, instance.Euclidean, 1)
	if err != nil {
		t.Fatal(err)
	}
	r := mustProve(t, &instance.Instance{Distances: points, P: 17}, pdsp.Options{AllOptimal: true, PoolCap: 50, Gap: pdsp.MinGap})
	if !r.PoolCapped || len(r.Solutions) != 50 {
		t.Errorf("%d solutions, capped %v", len(r.Solutions), r.PoolCapped)
	}
}
