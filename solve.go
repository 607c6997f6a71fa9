package pdsp

import (
	"context"
	"math"
	"time"

	"github.com/pdsp-go/pdsp/instance"
)

// grace is how long selections may still be checked and evaluated after the context has ended.
const grace = 250 * time.Millisecond

// Solve chooses in.P items with the largest objective, and proves the choice.
//
// When the time limit passes or ctx ends, it returns the best selection so far
// and a valid bound, with a nil error. Side constraints that no selection
// meets give the status Infeasible, also with a nil error. Solve does not
// change in, and may be called from several goroutines at once.
func Solve(ctx context.Context, in *instance.Instance, opt Options) (Result, error) {
	nan := math.NaN()
	r := &run{in: in, opt: opt, start: time.Now()}
	r.result = Result{Objective: nan, Bound: nan, Gap: nan, RootBound: nan, MinDistance: nan}
	if err := in.Validate(); err != nil {
		return r.result, invalid("%w", err)
	}
	r.result.N, r.result.P = in.N(), in.P
	if err := r.opt.complete(); err != nil {
		return r.result, err
	}
	m, err := r.chooseMethod()
	if err != nil {
		return r.result, err
	}
	if opt.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, r.start.Add(opt.TimeLimit))
		defer cancel()
	}
	late, end := context.WithCancel(context.WithoutCancel(ctx))
	defer end()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, end) })()
	r.late = late
	if cause := plainlyInfeasible(ctx, in); cause != "" {
		r.result.Status, r.result.Message = Infeasible, cause
	} else if err = r.prepare(ctx, m); err == nil {
		// An error after the context has ended is only the method giving up.
		if err = m.solve(ctx, r); err == nil || ctx.Err() != nil {
			err = r.finish(ctx)
		}
	}
	r.result.Seconds = r.seconds()
	return r.result, err
}
