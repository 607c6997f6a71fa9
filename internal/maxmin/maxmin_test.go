package maxmin_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/internal/maxmin"
)

// backtrack returns the optimum, or -Inf, by trying every selection that could beat the best so far.
func backtrack(in *instance.Instance) float64 {
	best := math.Inf(-1)
	type option struct {
		item  int
		value float64 // of the selection with this item added
	}
	var extend func(chosen []int, options []option)
	extend = func(chosen []int, options []option) {
		for at, o := range options {
			with := append(chosen, o.item)
			if len(with) == in.P {
				if o.value > best && in.Check(with) == nil {
					best = o.value
				}
				continue
			}
			var rest []option
			for _, next := range options[at+1:] {
				if v := min(o.value, next.value, in.Distances.At(o.item, next.item)); v > best {
					rest = append(rest, option{next.item, v})
				}
			}
			extend(with, rest)
		}
	}
	var all []option
	for i := range in.N() {
		all = append(all, option{i, math.Inf(1)})
	}
	extend(nil, all)
	return best
}

// watched returns a search that keeps its latest value and bound.
func watched(in *instance.Instance) (s *maxmin.Search, value, bound *float64) {
	value, bound = new(math.Inf(-1)), new(math.Inf(1))
	return &maxmin.Search{
		Instance: in,
		Improved: func(_ []int, v float64) { *value = v },
		Bounded:  func(b float64) { *bound = b },
		Cutoff:   func() float64 { return *value },
		Nodes:    new(atomic.Int64),
	}, value, bound
}

// These sizes take several words of a bitset, which enumeration cannot reach.
func TestSearchMatchesBacktracking(t *testing.T) {
	var nodes int64
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 60 + rng.IntN(40)
		points, err := instance.Generate(instance.Cube, n, 2+rng.IntN(6), seed)
		if err != nil {
			t.Fatal(err)
		}
		in := &instance.Instance{Distances: points, P: 3 + rng.IntN(3)}
		if seed%2 == 1 {
			costs := make([]float64, n)
			for i := range costs {
				costs[i] = float64(rng.IntN(5))
			}
			in.Include, in.Exclude = []int{0}, []int{n / 2, n - 1}
			in.Constraints = []instance.Constraint{
				instance.Budget("", costs, 1.5*float64(in.P)), instance.Quota("", rng.Perm(n)[:n/3], 2, 3),
			}
		}
		s, value, bound := watched(in)
		if err := errors.Join(s.Guess(t.Context()), s.Prove(t.Context())); err != nil {
			t.Fatal(err)
		}
		if want := backtrack(in); *value != want || *bound != want {
			t.Errorf("seed %d: value %v, bound %v; want %v", seed, *value, *bound, want)
		}
		nodes += s.Nodes.Load()
	}
	if nodes == 0 {
		t.Error("no instance reached the exact search")
	}
}

func TestCancelledAtOnceStillGivesASelection(t *testing.T) {
	points, err := instance.Generate(instance.Cube, 40, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	in := &instance.Instance{Distances: points, P: 5}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, value, bound := watched(in)
	if err := s.Guess(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if best := backtrack(in); math.IsInf(*value, 0) || *value > best || math.IsInf(*bound, 0) || *bound < best {
		t.Errorf("value %v and bound %v do not enclose %v", *value, *bound, best)
	}
}

// On a line the optimum is known: p points, evenly spaced from end to end.
func TestASampleGuessesWellOnManyPoints(t *testing.T) {
	const n = 3205 // enough for the search to start on a sample
	coords := make([]float64, n)
	var low []int
	for i := range coords {
		if coords[i] = float64(i); i < n/2 {
			low = append(low, i)
		}
	}
	points, err := instance.NewPoints(coords, 1, instance.Euclidean, 1)
	if err != nil {
		t.Fatal(err)
	}
	in := &instance.Instance{
		Distances: points, P: 4, Include: []int{n - 2}, Exclude: []int{n - 1, 0, 1, 2},
		Constraints: []instance.Constraint{instance.Quota("", low, 0, 3)},
	}
	s, value, bound := watched(in)
	s.Cutoff = func() float64 { return 2 * *value } // leaves no step on all the points
	if err := s.Guess(t.Context()); err != nil {
		t.Fatal(err)
	}
	if want := float64((n - 2 - 3) / 3); *value < 0.99*want || *value > want || *bound < want {
		t.Errorf("value %v, bound %v; want %v", *value, *bound, want)
	}
}
