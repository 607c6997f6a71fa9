package maxmin

import (
	"errors"
	"slices"

	"github.com/pdsp-go/pdsp/internal/conflict"
)

// ErrGaveUp is the answer of an exact search that leaves a step to another.
var ErrGaveUp = errors.New("the step is too large for this search")

// branch completes the taken items from free, which it uses up, or returns
// nil if that cannot be done. It is the clique search of Tomita and Seki on
// the complement graph, with reductions for as long as they bite.
func (k *packing) branch(free conflict.Set, reduce bool, limit int64) ([]int, error) {
	if err := k.ctx.Err(); err != nil {
		return nil, err
	}
	if k.Nodes.Load() >= limit {
		return nil, ErrGaveUp
	}
	k.Nodes.Add(1)
	defer func(before int) { k.taken = k.taken[:before] }(len(k.taken))
	reduce = reduce && k.reduce(free)
	if k.need() == 0 {
		return k.accept(k.taken), nil
	}
	if k.rows.excess(k.taken, k.need()) > 0 {
		return nil, nil
	}
	rest := make(conflict.Set, len(free))
	for _, v := range slices.Backward(k.branches(free)) {
		copy(rest, free)
		k.take(v, rest)
		found, err := k.branch(rest, reduce, limit)
		if found != nil || err != nil {
			return found, err
		}
		k.taken = k.taken[:len(k.taken)-1]
		free.Remove(v)
	}
	return nil, nil
}

// branches returns vertices of which every completion has at least one. It
// takes one clique fewer from free than there are items to choose: a clique
// gives at most one item, so another must come from what is left.
func (k *packing) branches(free conflict.Set) (left []int) {
	rest, joinable := slices.Clone(free), slices.Clone(free)
	for cliques := 1; rest.First() >= 0; cliques++ {
		copy(joinable, rest)
		for v := joinable.First(); v >= 0; v = joinable.First() {
			rest.Remove(v)
			joinable.Intersect(k.graph.Neighbours(v))
			if cliques >= k.need() {
				left = append(left, v)
			}
		}
	}
	return left
}
