package miptest

import (
	"cmp"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/pdsp-go/pdsp/mip"
)

// climb returns the solution at which no swap improves on the p largest entries of x.
func (c *concave) climb(x []float64) []float64 {
	order, y := make([]int, c.n), make([]float64, c.n+1)
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(x[b], x[a]) })
	in, out := order[:c.p], order[c.p:]
	for _, j := range in {
		y[j] = 1
	}
	_, g := c.at(y)
	for improved := true; improved; {
		improved = false
		for a := range in {
			for b := range out {
				if i, j := in[a], out[b]; g[j]-g[i]-c.q[i][j] > 1e-7 {
					in[a], out[b], y[i], y[j], improved = j, i, 0, 1, true
					for k := range g {
						g[k] += c.q[j][k] - c.q[i][k]
					}
				}
			}
		}
	}
	y[c.n], _ = c.at(y)
	return y
}

// BenchmarkTangents times both bridges on dense tangent rows, added at integral
// points only (rounds=0) or at fractional ones too.
func BenchmarkTangents(b *testing.B) {
	for _, s := range bridges(b) {
		for _, size := range []struct{ n, p, coordinates, rounds int }{
			{250, 25, 2, 0}, {2000, 200, 2, 0}, {40, 6, 5, 0}, {2000, 200, 2, 2}, {40, 10, 10, 2},
		} {
			b.Run(fmt.Sprintf("%s/n=%d,s=%d,rounds=%d", s.Name(), size.n, size.coordinates, size.rounds), func(b *testing.B) {
				c := newConcave(1, size.n, size.p, size.coordinates, 1<<30, 1e6)
				start := c.climb(c.first())
				opt := mip.Options{AbsGap: 1e-4, TimeLimit: time.Minute, Start: start, Lazy: c.lazy(size.rounds)}
				for b.Loop() {
					res, err := s.Solve(b.Context(), c.model(start), opt)
					if err != nil || res.Status != mip.Optimal {
						b.Fatal(res.Status, err)
					}
					b.ReportMetric(float64(res.Nodes), "nodes")
				}
			})
		}
	}
}
