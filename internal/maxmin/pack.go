package maxmin

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/internal/conflict"
)

// packing asks for p items with no edge of a graph among them.
type packing struct {
	*Search
	ctx   context.Context
	graph *conflict.Graph
	items []int // the item at each vertex
	taken []int // the items chosen so far
}

// pack answers one step, by the cheapest means first. If exact is set it
// either finds a selection, refutes the step or fails.
func (s *Search) pack(ctx context.Context, g *conflict.Graph, exact bool) (found []int, refuted bool, err error) {
	k := &packing{Search: s, ctx: ctx, graph: g, items: make([]int, g.Len())}
	for i := range k.items {
		k.items[i] = i
	}
	free := k.everything()
	for _, i := range s.Instance.Exclude {
		free.Remove(i)
	}
	for _, i := range included(s.Instance) {
		if !free.Has(i) || k.need() == 0 {
			return nil, true, nil
		}
		k.take(i, free)
	}
	reduced := k.reduce(free)
	if err := k.compact(free); err != nil {
		return nil, false, err
	}
	if k.need() > 0 && len(k.branches(k.everything())) == 0 {
		return nil, true, nil
	}
	if found := k.wander(exact); found != nil || !exact {
		return found, false, ctx.Err()
	}
	found, err = k.decide(g, reduced)
	return found, found == nil && err == nil, err
}

// decide runs the exact searches. whole is the step's graph, whose vertices are the items.
func (k *packing) decide(whole *conflict.Graph, reduced bool) (found []int, err error) {
	// The bitset search is the faster, unless there are linear rows, or many
	// items to choose in few dimensions. Reductions show the latter: they bite.
	const patience, many, bite = 200_000, 30, 0.9
	suitsLP := !k.rows.none() || k.need() >= many && float64(len(k.items)) < bite*float64(whole.Len())
	if k.Decide != nil && (suitsLP || !k.Sparing) {
		if k.Sparing {
			if found, err = k.branch(k.everything(), reduced, k.Nodes.Load()+patience); !errors.Is(err, ErrGaveUp) {
				return found, err
			}
		}
		clash := func(i, j int) bool { return whole.Neighbours(i).Has(j) }
		if found, err = k.Decide(k.ctx, slices.Concat(k.taken, k.items), clash); !errors.Is(err, ErrGaveUp) {
			return found, err
		}
	}
	return k.branch(k.everything(), reduced, math.MaxInt64)
}

func (k *packing) need() int { return k.Instance.P - len(k.taken) }

func (k *packing) everything() conflict.Set {
	all := conflict.NewSet(len(k.items))
	for v := range k.items {
		all.Add(v)
	}
	return all
}

// take chooses vertex v, which leaves free together with its neighbours.
func (k *packing) take(v int, free conflict.Set) {
	k.taken = append(k.taken, k.items[v])
	free.Remove(v)
	free.Subtract(k.graph.Neighbours(v))
}

// reduce shrinks free without changing the answer, and reports whether it
// did. A vertex u goes when a neighbour v has no neighbour that u lacks, so v
// can stand in for it. Without linear rows, a vertex with no neighbours is
// then taken; between them, the two rules take every simplicial vertex.
func (k *packing) reduce(free conflict.Set) (reduced bool) {
	around := make(conflict.Set, len(free))
	for again := true; again; reduced = reduced || again {
		again = false
		for v := range free.All() {
			if k.need() == 0 || k.ctx.Err() != nil {
				return reduced
			}
			if !free.Has(v) {
				continue
			}
			copy(around, k.graph.Neighbours(v))
			around.Intersect(free)
			for u := range around.All() {
				around.Remove(u)
				if around.Within(k.graph.Neighbours(u)) && k.rows.canReplace(k.items[v], k.items[u]) {
					free.Remove(u)
					again = true
				} else {
					around.Add(u)
				}
			}
			if k.rows.none() && around.First() < 0 {
				k.take(v, free)
			}
		}
	}
	return reduced
}

// compact renumbers the free vertices, those with the fewest neighbours
// first, and drops the others.
func (k *packing) compact(free conflict.Set) (err error) {
	g, degree, around := k.graph, make([]int, len(k.items)), slices.Clone(free)
	k.items = slices.Collect(free.All())
	for _, i := range k.items {
		copy(around, g.Neighbours(i))
		around.Intersect(free)
		degree[i] = around.Len()
	}
	slices.SortStableFunc(k.items, func(i, j int) int { return cmp.Compare(degree[i], degree[j]) })
	k.graph, err = conflict.Build(k.ctx, len(k.items), func(u, v int) bool { return g.Neighbours(k.items[u]).Has(k.items[v]) })
	return cmp.Or(err, k.ctx.Err())
}

// accept returns a copy of p items if they meet the side constraints.
func (k *packing) accept(selected []int) []int {
	if k.rows.excess(selected, 0) > 0 || k.Instance.Check(selected) != nil {
		return nil
	}
	return slices.Clone(selected)
}
