package core

import (
	"cmp"
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/internal/rows"
)

var (
	// maxArranged is the largest wide core that is worth a pass over all its pairs.
	maxArranged = 12_000
	// tightness is how many times farther a cluster lies from the other items
	// than the longest link that holds it together.
	tightness = 2.0
)

// layout is the structure of a core, whose items are in single-linkage order.
type layout struct {
	// twins gives each item's class in a dense core, or is nil if each is alone.
	// Twins have the same row of Q and stand best first, so only selections that
	// take a leading part of each class need be covered. A class counts as one
	// integer variable z, shifted by ½u(z² − Σ_t (2t − 1)x_t).
	twins []span
	// link is each item's distance to the nearest earlier one in its group. It is nil if the core is not arranged.
	link     []float64
	clusters []cluster
}

// cluster is a tight set of items.
type cluster struct {
	span
	gap float64 // the distance to the nearest other item of its group
}

func (l *layout) class(i int) span {
	if l.twins == nil {
		return span{i, i + 1}
	}
	return l.twins[i]
}

// arrange reorders the new core of nd so that twins and clusters stand
// together. Its items came from the given positions of old.
func (w *worker) arrange(nd *node, old *core, positions []int) bool {
	c, m := nd.core, len(nd.x)
	if c.wide() && (m > maxArranged || !w.concave) {
		return true
	}
	order, link := w.spanningOrder(c)
	if order == nil {
		return false
	}
	for lo, hi := 0, 1; lo < m; lo, hi = hi, hi+1 {
		for hi < m && link[hi] == 0 {
			hi++
		}
		slices.SortFunc(order[lo:hi], func(a, b int) int {
			return cmp.Or(cmp.Compare(w.score(c.items[b]), w.score(c.items[a])), c.items[a]-c.items[b])
		})
	}
	c.items, c.c, c.u, c.link, nd.x = gather(c.items, order), gather(c.c, order), gather(c.u, order), link, gather(nd.x, order)
	if c.wide() {
		c.rows = rows.New(w.in.Distances, c.items)
	} else if c.q = restrict(c.q, m, order); w.oneOfEquals() {
		w.findTwins(c, old, gather(positions, order))
	}
	if w.concave {
		c.findClusters()
	}
	return true
}

// spanningOrder runs Prim's algorithm in each group. In the order that it
// visits items, every single-linkage cluster is a run.
func (w *worker) spanningOrder(c *core) (order []int, link []float64) {
	order, link = make([]int, len(c.items)), make([]float64, len(c.items))
	for i := range order {
		order[i], link[i] = i, math.Inf(1)
	}
	for g := range len(c.groups) - 1 {
		s := c.group(g)
		for k := s.lo + 1; k < s.hi; k++ {
			if k%256 == 0 && w.stopped() {
				return nil, nil
			}
			row, rest, reach := w.row(c, order[k-1]), order[k:s.hi], link[k:s.hi]
			nearest, least := 0, math.Inf(1)
			for t, j := range rest {
				d := min(reach[t], math.Abs(row[j]))
				if reach[t] = d; d < least {
					nearest, least = t, d
				}
			}
			rest[0], rest[nearest] = rest[nearest], rest[0]
			reach[0], reach[nearest] = reach[nearest], reach[0]
		}
	}
	return order, link
}

func (c *core) findClusters() {
	var starts []int                        // of the runs that are still open, innermost last
	inner := make([]float64, len(c.link)+1) // the longest link inside each of them
	for k := range len(c.link) + 1 {
		next := math.Inf(1)
		if k < len(c.link) {
			next = c.link[k]
		}
		// longest is the longest link inside the run that ends before k.
		longest := 0.0
		for len(starts) > 0 {
			lo := starts[len(starts)-1]
			longest = max(longest, inner[lo])
			gap := min(c.link[lo], next)
			if k-lo > 1 && gap > tightness*longest && !math.IsInf(gap, 1) && c.class(lo).hi != k {
				c.clusters = append(c.clusters, cluster{span{lo, k}, gap})
			}
			if c.link[lo] > next {
				inner[lo] = longest
				break
			}
			longest, starts = max(longest, c.link[lo]), starts[:len(starts)-1]
		}
		starts = append(starts, k)
	}
}
