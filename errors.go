package pdsp

import (
	"errors"
	"fmt"
)

// Errors from Solve that a caller may want to tell apart with errors.Is. A
// missing solver library wraps mip.ErrUnavailable. Anything else is a failure.
var (
	// ErrInvalid marks a malformed instance or option.
	ErrInvalid = errors.New("invalid request")
	// ErrUnsupported marks a sound request that the chosen method cannot take,
	// such as a model too large for memory. The text names a method that can.
	ErrUnsupported = errors.New("not supported by this method")
)

// kindError gives an error one of the kinds above without changing its text.
type kindError struct {
	error
	kind error
}

func (e kindError) Unwrap() []error { return []error{e.error, e.kind} }

func invalid(format string, args ...any) error {
	return kindError{fmt.Errorf(format, args...), ErrInvalid}
}

func unsupported(format string, args ...any) error {
	return kindError{fmt.Errorf(format, args...), ErrUnsupported}
}
