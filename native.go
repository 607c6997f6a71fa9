package pdsp

import "context"

// solveNative runs the embedded branch-and-bound, which needs no solver.
func solveNative(ctx context.Context, r *run) (err error) {
	r.result.Trees = 1
	r.result.Core, err = r.problem().Search(ctx)
	return err
}
