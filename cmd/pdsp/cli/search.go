package cli

import (
	"errors"
	"runtime"
	"strconv"

	"github.com/pdsp-go/pdsp"
	"github.com/pdsp-go/pdsp/cuts"
	"github.com/pdsp-go/pdsp/internal/spec"
)

var solverNames = []string{"highs", "glpk"}

// objectiveFlag declares --objective.
func (fs *flagSet) objectiveFlag(objective *pdsp.Objective) {
	fs.choice((*string)(objective), "objective", "maximise the sum of the distances, or the smallest", string(pdsp.MaxSum), string(pdsp.MaxMin))
}

// searchFlags declares the flags that solve and compare share. Their defaults are those in opt.
func (fs *flagSet) searchFlags(opt *pdsp.Options) {
	fs.choice(&opt.Solver, "solver", "the MILP solver, by default the first installed", solverNames...)
	fs.choice(&opt.Cuts, "cuts", "the cut family, by default the method's own", cuts.Names()...)
	fs.objectiveFlag(&opt.Objective)
	fs.Var((*spec.Duration)(&opt.TimeLimit), "time-limit", "stop a run after `TIME`, such as 10, 10s or 2m; 0 for no limit")
	opt.Gap = pdsp.DefaultGap
	fs.Var((*gapValue)(&opt.Gap), "gap", "count a selection as optimal within this relative `GAP`")
	fs.Var((*countValue)(&opt.Threads), "threads", "use `N` threads; 0 for all cores; 1 is deterministic")
	fs.Uint64Var(&opt.Seed, "seed", 0, "the `SEED` of the heuristics")
}

// limitThreads keeps the whole process, reading and garbage collection too, to --threads.
func limitThreads(threads int) {
	if threads > 0 && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
}

// gapValue is a relative gap. Zero stands for the smallest that can be proven.
type gapValue float64

func (v *gapValue) String() string { return strconv.FormatFloat(float64(*v), 'g', -1, 64) }
func (v *gapValue) Type() string   { return "GAP" }

func (v *gapValue) Set(text string) error {
	gap, err := strconv.ParseFloat(text, 64)
	if err != nil || !exists(gap) || gap < 0 || gap > 1 {
		return errors.New("must be a number from 0 to 1, such as 0.01 for 1%")
	}
	*v = gapValue(max(gap, pdsp.MinGap))
	return nil
}

// countValue is a whole number from 0, in decimal.
type countValue int

func (v *countValue) String() string { return strconv.Itoa(int(*v)) }
func (v *countValue) Type() string   { return "N" }

func (v *countValue) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return errors.New("must be a whole number from 0")
	}
	*v = countValue(n)
	return nil
}
