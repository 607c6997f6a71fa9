//go:build cgo && unix

package highsbridge

// #include "api.h"
import "C"

import "runtime/cgo"

//export pdspHighsEvent
func pdspHighsEvent(handle C.uintptr_t, kind C.int, out *C.HighsCallbackDataOut) (stop C.int) {
	h := cgo.Handle(handle).Value().(*highs)
	if kind != C.highsCallbackSimplexInterrupt {
		h.onMIPEvent(kind, out)
	}
	if h.session.Stopped() {
		return 1
	}
	return 0
}
