package maxmin

import (
	"context"
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/internal/conflict"
)

const (
	// maxQuickP is the largest selection that is still finished and evaluated after the time is up.
	maxQuickP = 1000
	// maxKept is the most points whose distances are kept, in 36 MB. Every step reads them all.
	maxKept = 3000
)

// start finds a first selection, if it can, and a first bound.
func (s *Search) start(ctx context.Context) error {
	in := s.Instance
	points, _ := in.Distances.(*instance.Points)
	s.farthestFirst(ctx, in.P)
	if points == nil || in.N() <= maxKept {
		return s.scan(ctx, points != nil)
	}
	if 2*max(in.P, len(in.Include)) <= sampleSize && ctx.Err() == nil {
		if items := s.farthestFirst(ctx, sampleSize); items != nil {
			if err := s.guessOnSample(ctx, points, items); err != nil {
				return err
			}
		}
	}
	if math.IsInf(s.bound, 1) {
		return s.scan(ctx, false)
	}
	return ctx.Err()
}

// farthestFirst starts from the included items and keeps adding the item
// farthest from those chosen (Gonzalez). It offers the first p, and returns
// count items or nil. For points this also gives a bound: if fewer than p
// items have all others within ρ, two of any p are within 2ρ.
func (s *Search) farthestFirst(ctx context.Context, count int) []int {
	in := s.Instance
	nearest := slices.Repeat([]float64{math.Inf(1)}, in.N()) // -Inf for what cannot be added
	selected := included(in)
	for _, i := range slices.Concat(selected, in.Exclude) {
		nearest[i] = math.Inf(-1)
	}
	for k := range count {
		if k == len(selected) {
			radius := slices.Max(nearest)
			if math.IsInf(radius, -1) {
				return nil
			}
			next := slices.Index(nearest, radius)
			selected, nearest[next] = append(selected, next), math.Inf(-1)
			if points, ok := in.Distances.(*instance.Points); ok && k < in.P {
				s.tighten(radius * doubling(points))
			}
		}
		if k > 0 && ctx.Err() != nil {
			if count > maxQuickP {
				return nil
			}
			continue // the distances so far still give a selection and a bound
		}
		for i, d := range nearest {
			nearest[i] = min(d, s.q(i, selected[k]))
		}
	}
	s.offer(selected[:in.P])
	return selected
}

// doubling returns the most that q_ij can be when q_ik and q_jk are 1.
func doubling(points *instance.Points) float64 {
	const rounding = 1e-6 // generous, as this bound is never the last
	base := 2.0
	if points.Metric() == instance.Cosine {
		base = 4 // its square root obeys the triangle inequality
	}
	return math.Pow(base, points.Exponent()) * (1 + rounding)
}

// included returns the included items, each once.
func included(in *instance.Instance) []int {
	return slices.Compact(slices.Sorted(slices.Values(in.Include)))
}

// scan lowers the bound to the largest q_ij, and keeps them all if asked.
func (s *Search) scan(ctx context.Context, keep bool) error {
	n := s.Instance.N()
	var kept [][]float64
	largest, row := math.Inf(-1), make([]float64, n)
	for i := range n - 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		row = row[:n-i-1]
		for k := range row {
			row[k] = s.q(i, i+1+k)
		}
		largest = max(largest, slices.Max(row))
		if keep {
			kept = append(kept, slices.Clone(row))
		}
	}
	if keep {
		s.q = func(i, j int) float64 { return kept[min(i, j)][max(i, j)-min(i, j)-1] }
	}
	s.tighten(largest)
	return nil
}

// Single returns an item that on its own meets the side constraints, or -1.
func Single(in *instance.Instance) int {
	r, excluded := newRows(in), conflict.NewSet(in.N())
	for _, i := range in.Exclude {
		excluded.Add(i)
	}
	for i := range in.N() {
		one := []int{i}
		if !excluded.Has(i) && (len(in.Include) == 0 || in.Include[0] == i) && r.excess(one, 0) == 0 && in.Check(one) == nil {
			return i
		}
	}
	return -1
}
