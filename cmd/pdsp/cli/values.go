package cli

import (
	"errors"
	"strconv"

	"github.com/pdsp-go/pdsp"
)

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

// seedValue is a seed, in decimal: pflag would read a script's 010 as 8.
type seedValue uint64

func (v *seedValue) String() string { return strconv.FormatUint(uint64(*v), 10) }
func (v *seedValue) Type() string   { return "SEED" }

func (v *seedValue) Set(text string) error {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("must be a whole number from 0")
	}
	*v = seedValue(seed)
	return nil
}

// exponentValue refuses 0, which the library would take for the default.
type exponentValue float64

func (v *exponentValue) String() string { return strconv.FormatFloat(float64(*v), 'g', -1, 64) }
func (v *exponentValue) Type() string   { return "R" }

func (v *exponentValue) Set(text string) error {
	r, err := strconv.ParseFloat(text, 64)
	if err != nil || !exists(r) || r <= 0 || r > 2 {
		return errors.New("must be a number above 0 and at most 2")
	}
	*v = exponentValue(r)
	return nil
}
