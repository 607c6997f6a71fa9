package cli

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/pdsp-go/pdsp"
)

// watch shows a solve's progress on one line of a terminal, from when it has
// run long enough to be waited for. It returns the function for
// Options.Progress, nil without a terminal, and the one that clears the line.
func (c *console) watch(label string) (update func(pdsp.Progress), stop func()) {
	if !c.live() {
		return nil, func() {}
	}
	const interval, erase = 200 * time.Millisecond, "\r\x1b[K"
	var latest atomic.Pointer[pdsp.Progress]
	latest.Store(&pdsp.Progress{Objective: math.NaN(), Bound: math.NaN(), Gap: math.NaN()})
	start, done := time.Now(), make(chan struct{})
	var drawer sync.WaitGroup
	drawer.Go(func() {
		for tick := time.Tick(interval); ; {
			select {
			case <-done:
				_, _ = c.stderr.WriteString(erase)
				return
			case <-tick:
			}
			p := latest.Load()
			line := []rune(fmt.Sprintf("%s%.1f s  incumbent %s  bound %s  gap %s  %s", printable(label),
				time.Since(start).Seconds(), formatValue(p.Objective), formatValue(p.Bound), formatGap(p.Gap), count(p.Nodes, "node")))
			// A line that wraps cannot be redrawn.
			if width, _, err := term.GetSize(int(c.stderr.Fd())); err == nil && width > 1 {
				line = line[:min(len(line), width-1)]
			}
			_, _ = c.stderr.WriteString(erase + string(line))
		}
	})
	return func(p pdsp.Progress) { latest.Store(&p) }, func() {
		close(done)
		drawer.Wait()
	}
}
