// Package bench runs a sweep of instances × p × methods × repeats, each run in
// a process of its own. It knows no solver: the command supplies the worker.
package bench

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/pdsp-go/pdsp/internal/bench/results"
)

// MaxRuns is the largest sweep. Its plan and its rows are held in memory.
const MaxRuns = 1_000_000

var errTooManyRuns = fmt.Errorf("a sweep may have at most %d runs", MaxRuns)

// Method is one of pdsp's, or with a Command an external one.
type Method struct {
	Name, Command string
}

// Sweep is the work asked for.
type Sweep struct {
	Sources  []Source
	Sizes    []string // each a count or a share; "" is the file's own p
	Methods  []Method
	Repeats  int
	Settings results.Settings
	Shard    Shard
}

// Task is one run, with the row that is to record it.
type Task struct {
	Source Source
	Row    results.Row
}

// Tasks returns the runs of the sweep's shard, each once.
func (s Sweep) Tasks(ctx context.Context) ([]Task, error) {
	if s.Repeats > MaxRuns/len(s.Sources)/len(s.Sizes)/len(s.Methods) {
		return nil, errTooManyRuns
	}
	hashes, err := hashAll(ctx, s.Sources)
	if err != nil {
		return nil, err
	}
	// Repeats come last, so that a sweep cut short has covered the most instances.
	var problems []Task
	seen := map[results.Key]bool{}
	for repeat := range s.Repeats {
		for k, source := range s.Sources {
			row := results.NewRow()
			row.Instance, row.Family = source.names()
			row.Hash, row.Repeat, row.Settings = hashes[k], repeat+1, s.Settings
			for _, row.PAsked = range s.Sizes {
				if !seen[row.Key()] {
					seen[row.Key()] = true
					problems = append(problems, Task{source, row})
				}
			}
		}
	}
	var tasks []Task
	for _, task := range s.Shard.of(problems) {
		for _, method := range s.Methods {
			task.Row.Method, task.Row.Command = method.Name, method.Command
			tasks = append(tasks, task)
		}
	}
	return tasks, nil
}

// hashAll leaves the hash of an unreadable file empty: its runs will say why.
func hashAll(ctx context.Context, sources []Source) ([]string, error) {
	hashes := make([]string, len(sources))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4)) // each may hold a generated instance
	for k, source := range sources {
		group.Go(func() (err error) {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if hashes[k], err = source.hash(); source.Path != "" {
				return nil
			}
			return err
		})
	}
	return hashes, group.Wait()
}

// Split returns the rows that record one of tasks, and the tasks that have no row.
func Split(tasks []Task, rows []results.Row) (done []results.Row, pending []Task) {
	places := make(map[results.Key]int, len(rows))
	for k := range rows {
		places[rows[k].Key()] = k
	}
	for _, task := range tasks {
		if k, found := places[task.Row.Key()]; found {
			done = append(done, rows[k])
		} else {
			pending = append(pending, task)
		}
	}
	return done, pending
}

// Shard is part Index of Count, from 1. The zero value is the whole. *Shard is a pflag.Value.
type Shard struct {
	Index, Count int
}

// of deals problems out like cards, shuffled by a hash of their names. So shards
// are even, do not depend on the order or the folder of the arguments, and keep
// the methods that are compared on a problem together on one machine.
func (s Shard) of(problems []Task) (own []Task) {
	if s.Count <= 1 {
		return problems
	}
	order, ranks := make([]int, len(problems)), make([][]byte, len(problems))
	for k, task := range problems {
		rank := sha256.Sum256(fmt.Appendf(nil, "%s\n%s\n%d", task.Row.Name(), task.Row.PAsked, task.Row.Repeat))
		order[k], ranks[k] = k, append(rank[:], task.Row.Hash...)
	}
	slices.SortFunc(order, func(a, b int) int { return bytes.Compare(ranks[a], ranks[b]) })
	shards := make([]int, len(problems))
	for place, k := range order {
		shards[k] = place%s.Count + 1
	}
	for k, task := range problems {
		if shards[k] == s.Index {
			own = append(own, task)
		}
	}
	return own
}

func (s *Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Set implements pflag.Value.
func (s *Shard) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := strconv.Atoi(index)
	n, errCount := strconv.Atoi(count)
	if errIndex != nil || errCount != nil || i < 1 || i > n {
		return errors.New("must be I/N with I from 1 to N, as in 2/8")
	}
	*s = Shard{i, n}
	return nil
}

// Type implements pflag.Value.
func (*Shard) Type() string { return "I/N" }
