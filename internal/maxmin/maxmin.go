// Package maxmin maximises the smallest q_ij among p chosen items, by
// bisection over the distances. Each step joins the pairs with q_ij ≤ t in a
// conflict graph and asks for p items with no edge among them. A yes raises
// the incumbent above t, and a no lowers the bound to the largest q_ij ≤ t.
// The graph takes one bit a pair; no list of the distances is kept.
package maxmin

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/internal/conflict"
)

// MaxItems is the most items that a Search takes.
const MaxItems = conflict.MaxItems

// Decider settles a step exactly. It returns p of the items that pass
// Instance.Check and of which no two clash, or nil if there are none. If ctx
// ends first, it returns ctx's error.
type Decider func(ctx context.Context, items []int, clash func(i, j int) bool) ([]int, error)

// Search is one solve of a valid instance with p ≥ 2.
type Search struct {
	Instance *instance.Instance
	Seed     uint64

	// Decide takes the steps that reductions and local search leave open.
	// When it is nil, or returns ErrGaveUp, a bitset search takes them.
	Decide Decider
	// Sparing keeps Decide for the steps that the bitset search finds hard, and
	// that a linear relaxation is likely to do better on.
	Sparing bool

	// Improved is told each better selection, and Bounded each better bound.
	// A bound of -Inf means that no selection meets the side constraints.
	Improved func(selected []int, value float64)
	Bounded  func(bound float64)
	// Cutoff returns the value that a selection must exceed to be of interest.
	// It is no less than the best so far.
	Cutoff func() float64

	Nodes *atomic.Int64 // counts the nodes of the bitset search

	q            func(i, j int) float64
	rows         *rows
	rng          *rand.Rand
	best         []int
	value, bound float64
}

// Guess starts the search with all that needs no branching. It may find no
// selection. It returns ctx's error if ctx ends first.
func (s *Search) Guess(ctx context.Context) error {
	s.q, s.rows = s.Instance.Distances.At, newRows(s.Instance)
	s.rng = rand.New(rand.NewPCG(s.Seed, 0x6d696e))
	s.best, s.value, s.bound = nil, math.Inf(-1), math.Inf(1)
	if err := s.start(ctx); err != nil {
		return err
	}
	if s.best == nil {
		if _, err := s.step(ctx, math.Inf(-1), false); err != nil || s.best == nil {
			return err
		}
	}
	return s.climb(ctx)
}

// Prove goes on from Guess until the gap is closed. It returns ctx's error if ctx ends first.
func (s *Search) Prove(ctx context.Context) error {
	if s.best == nil {
		if _, err := s.step(ctx, math.Inf(-1), true); err != nil || s.best == nil {
			return err
		}
		if err := s.climb(ctx); err != nil {
			return err
		}
	}
	// Steps far above the optimum are quick and tighten the bound. Close to
	// it every no is hard, and the incumbent is probably optimal already: there
	// every other step asks for anything better, which can end the search.
	const near = 0.03
	for justAbove := false; s.bound > s.Cutoff(); {
		justAbove = !justAbove && s.bound-s.value <= near*math.Abs(s.value)
		t := s.between(s.bound)
		if justAbove {
			t = s.Cutoff()
		}
		if _, err := s.step(ctx, t, true); err != nil {
			return err
		}
	}
	return nil
}

// climb bisects without the exact search, and takes an open step for a no.
func (s *Search) climb(ctx context.Context) error {
	for hope := s.bound; hope > s.Cutoff(); {
		t := s.between(hope)
		below, err := s.step(ctx, t, false)
		if err != nil {
			return err
		}
		if s.value <= t {
			hope = below
		}
	}
	return nil
}

// between returns a threshold halfway from the incumbent to top, and under top.
func (s *Search) between(top float64) float64 {
	if t := s.value + (top-s.value)/2; t < top {
		return t
	}
	return s.value
}

// step looks for a selection whose q_ij all exceed t, and returns the largest
// q_ij that does not. Unless exact is set, it may leave the question open.
func (s *Search) step(ctx context.Context, t float64, exact bool) (below float64, err error) {
	below = math.Inf(-1)
	g, err := conflict.Build(ctx, s.Instance.N(), func(i, j int) bool {
		q := s.q(i, j)
		if q > t {
			return s.Instance.TooClose(i, j)
		}
		below = max(below, q)
		return true
	})
	if err != nil {
		return 0, err
	}
	found, refuted, err := s.pack(ctx, g, exact)
	switch {
	case found != nil:
		s.offer(found)
	case refuted:
		s.tighten(below)
	}
	return below, err
}

// offer keeps a selection if it is feasible and the best so far.
func (s *Search) offer(selected []int) {
	value := math.Inf(1)
	for a, i := range selected {
		for _, j := range selected[:a] {
			value = min(value, s.q(i, j))
		}
	}
	if value > s.value && s.Instance.Check(selected) == nil {
		s.best, s.value = selected, value
		s.Improved(selected, value)
	}
}

func (s *Search) tighten(bound float64) {
	if bound < s.bound {
		s.bound = bound
		s.Bounded(bound)
	}
}
