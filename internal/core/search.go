package core

import (
	"context"
	"math"
	"sync"
)

// diveNodes is how many nodes a thread visits depth first before it looks for the best open node.
var diveNodes = 32

// Search proves the optimum of an instance without linear side constraints or a minimum distance.
func (p *Problem) Search(ctx context.Context) (coreSize int, err error) {
	w := p.newWorker(ctx, 0, p.threads)
	p.rec.Nodes.Add(1)
	nd, err := w.root()
	if nd == nil {
		return 0, err
	}
	coreSize = sum(nd.left)
	open := newQueue(p.threads, w.dropped, p.limits.queueBytes)
	var children []*node
	w.branch(nd, func(child *node) { children = append(children, child) })
	if w.stopped() {
		return coreSize, ctx.Err()
	}
	open.add(children)
	defer context.AfterFunc(ctx, open.close)()

	var wg sync.WaitGroup
	for id := 1; id < p.threads; id++ {
		wg.Go(func() { p.newWorker(ctx, id, 1).explore(open, id) })
	}
	w.threads = 1
	w.explore(open, 0)
	wg.Wait()
	if p.rec.Closed() {
		return coreSize, nil
	}
	return coreSize, ctx.Err()
}

// explore works on open nodes until none is left.
func (w *worker) explore(open *queue, id int) {
	var stack []*node
	push := func(nd *node) {
		if !w.prunes(nd.bound) {
			stack = append(stack, nd)
		}
	}
	for {
		var bound float64
		stack, bound = open.trade(id, stack, w.dropped)
		if w.rec.Tighten(bound); len(stack) == 0 {
			return
		}
		var visited int64
		for ; visited < int64(diveNodes) && len(stack) > 0 && !w.stopped(); visited++ {
			nd := stack[len(stack)-1]
			stack[len(stack)-1], stack = nil, stack[:len(stack)-1]
			if !w.visit(nd, push) {
				w.release(nd)
			}
			w.packDeep(stack)
		}
		// After the context has ended, a node may have been given up half done.
		if w.rec.Nodes.Add(visited); w.stopped() {
			return
		}
	}
}

// visit bounds nd and branches on it, and reports whether it did branch.
func (w *worker) visit(nd *node, push func(*node)) bool {
	if w.prunes(nd.bound) || nd.packed != nil && !w.unpack(nd) || nd.split != nil && !w.divide(nd, push) || !w.tighten(nd) {
		return false
	}
	w.branch(nd, push)
	return true
}

// packDeep packs the wide nodes that lie too deep in the stack to be needed soon.
func (w *worker) packDeep(stack []*node) {
	if len(stack) == 0 || !stack[len(stack)-1].wide() {
		return
	}
	room := w.limits.stackBytes
	for k := len(stack) - 2; k >= 0 && stack[k].packed == nil; k-- {
		if room -= stack[k].bytes(); room < 0 && stack[k].wide() {
			stack[k].pack()
		}
	}
}

// highest returns the largest bound among nodes, or -Inf.
func highest(nodes []*node) float64 {
	bound := math.Inf(-1)
	for _, nd := range nodes {
		bound = max(bound, nd.bound)
	}
	return bound
}
