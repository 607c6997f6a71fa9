package maxmin

import (
	"context"

	"github.com/pdsp-go/pdsp/instance"
)

// sampleSize is the number of well-spread points that stand for a large set.
const sampleSize = 1200

// guessOnSample runs Guess on some of the points, the included ones first and
// no excluded one. Its steps are far quicker than those on all the points, and
// end close to the optimum. Its bounds say nothing of the whole.
func (s *Search) guessOnSample(ctx context.Context, points *instance.Points, items []int) error {
	in := s.Instance
	var coords []float64
	position := map[int]int{}
	for k, i := range items {
		coords, position[i] = append(coords, points.Point(i)...), k
	}
	few, err := instance.NewPoints(coords, points.Dim(), points.Metric(), points.Exponent())
	if err != nil {
		return ctx.Err() // the sample is too tightly packed to be of use
	}
	sample := &instance.Instance{Distances: few, P: in.P, MinDistance: in.MinDistance}
	for _, i := range in.Include {
		sample.Include = append(sample.Include, position[i])
	}
	for _, c := range in.Constraints {
		row := instance.Constraint{Min: c.Min, Max: c.Max}
		for t, i := range c.Items {
			if k, ok := position[i]; ok {
				row.Items, row.Weights = append(row.Items, k), append(row.Weights, c.Weights[t])
			}
		}
		sample.Constraints = append(sample.Constraints, row)
	}
	small := &Search{Instance: sample, Seed: s.Seed, Bounded: func(float64) {}, Nodes: s.Nodes}
	small.Cutoff = func() float64 { return small.value }
	small.Improved = func(chosen []int, _ float64) {
		selected := make([]int, len(chosen))
		for t, k := range chosen {
			selected[t] = items[k]
		}
		s.offer(selected)
	}
	return small.Guess(ctx)
}
