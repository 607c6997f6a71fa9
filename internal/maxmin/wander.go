package maxmin

import (
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/internal/conflict"
)

const (
	effort   = 6000 // the work that a search may spend for each vertex
	moveWork = 20   // the work of a move, apart from its updates
	kick     = 200  // one move in so many forces a vertex in, whatever it pushes out
	sample   = 4    // random moves that are compared by their effect on the linear rows
)

// walk is a tabu search over sets of vertices with no edge among them.
type walk struct {
	*packing
	members  []int
	blockers []int32         // how many members each vertex clashes with; a member blocks itself twice
	open     [2]conflict.Set // the vertices with no blocker, and with one
	barred   []int           // the move until which each vertex stays out
	move     int
	work     int // updates of blockers
	scratch  []int
}

// wander looks for a selection by local search, from what is left of the
// incumbent. It adds a vertex when it can, and otherwise swaps one in.
func (k *packing) wander(thorough bool) []int {
	m := len(k.items)
	if k.need() == 0 || m == 0 {
		return k.accept(k.taken)
	}
	w := &walk{
		packing: k, blockers: make([]int32, m), barred: make([]int, m),
		open: [2]conflict.Set{k.everything(), conflict.NewSet(m)},
	}
	incumbent := conflict.NewSet(k.Instance.N())
	for _, i := range k.best {
		incumbent.Add(i)
	}
	for v, i := range k.items {
		if incumbent.Has(i) && w.blockers[v] == 0 && len(w.members) < k.need() {
			w.insert(v)
		}
	}
	budget := effort * m
	if thorough {
		budget *= 5
	}
	for ; w.work+moveWork*w.move < budget && k.ctx.Err() == nil; w.move++ {
		if len(w.members) == k.need() {
			if found := k.accept(w.selection()); found != nil {
				return found
			}
			w.drop(w.bestDrop())
		}
		v := w.pick(w.open[0])
		if v < 0 && k.rng.IntN(kick) > 0 {
			v = w.pick(w.open[1])
		}
		if v < 0 {
			v = k.rng.IntN(m)
		}
		w.insert(v)
	}
	return nil
}

// selection returns the items chosen, in a slice that the next call reuses.
func (w *walk) selection() []int {
	w.scratch = append(w.scratch[:0], w.taken...)
	for _, v := range w.members {
		w.scratch = append(w.scratch, w.items[v])
	}
	return w.scratch
}

// pick returns a random vertex of candidates that is not barred, or -1.
func (w *walk) pick(candidates conflict.Set) int {
	best, least := -1, math.Inf(1)
	count := candidates.Len()
	for tries := 0; count > 0 && tries < sample && least > 0; tries++ {
		v := candidates.Nth(w.rng.IntN(count))
		if w.barred[v] > w.move {
			continue
		}
		if w.rows.none() {
			return v
		}
		if e := w.rows.excess(append(w.selection(), w.items[v]), w.need()-len(w.members)-1); e < least {
			best, least = v, e
		}
	}
	return best
}

// bestDrop returns the position of a member that the linear rows do well without.
func (w *walk) bestDrop() (best int) {
	least := math.Inf(1)
	for range sample {
		at := w.rng.IntN(len(w.members))
		if e := w.rows.excess(slices.Delete(w.selection(), len(w.taken)+at, len(w.taken)+at+1), 1); e < least {
			best, least = at, e
		}
	}
	return best
}

// insert makes v a member, and drops the members that block it.
func (w *walk) insert(v int) {
	for at := len(w.members) - 1; w.blockers[v] > 0; at-- {
		if u := w.members[at]; u == v || w.graph.Neighbours(v).Has(u) {
			w.drop(at)
		}
	}
	w.members = append(w.members, v)
	w.block(v, 1)
}

func (w *walk) drop(at int) {
	v := w.members[at]
	w.members = slices.Delete(w.members, at, at+1)
	w.block(v, -1)
	w.barred[v] = w.move + 2 + w.rng.IntN(8)
}

// block counts v in or out as a blocker.
func (w *walk) block(v int, change int32) {
	w.count(v, 2*change)
	for u := range w.graph.Neighbours(v).All() {
		w.count(u, change)
	}
}

func (w *walk) count(v int, change int32) {
	w.work++
	if b := w.blockers[v]; b < 2 {
		w.open[b].Remove(v)
	}
	w.blockers[v] += change
	if b := w.blockers[v]; b < 2 {
		w.open[b].Add(v)
	}
}
