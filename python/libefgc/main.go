//go:build efgc_python

// Libefgc is the shared library inside the Python package: package bridge with
// C's calling convention. Only python/hatch_build.py builds it, so nothing else needs cgo.
package main

// #include <stdint.h>
// #include <stdlib.h>
import "C"

import (
	"unsafe"

	"github.com/efgc/efgc/python/internal/bridge"
)

func main() {}

func numbers(start *C.double, length C.int64_t) []float64 {
	return unsafe.Slice((*float64)(start), length)
}

// text is for efgc_free to free.
func text(reply []byte) *C.char {
	if reply == nil {
		return nil
	}
	return C.CString(string(reply))
}

//export efgc_call
func efgc_call(id C.int64_t, method, request *C.char, array *C.double, length C.int64_t) *C.char {
	return text(bridge.Call(int64(id), C.GoString(method), []byte(C.GoString(request)), numbers(array, length)))
}

//export efgc_wait
func efgc_wait(id C.int64_t) *C.char { return text(bridge.Wait(int64(id))) }

//export efgc_cancel
func efgc_cancel(id C.int64_t) { bridge.Cancel(int64(id)) }

//export efgc_take
func efgc_take(id C.int64_t, dst *C.char, size C.int64_t) *C.char {
	return text(bridge.Take(int64(id), unsafe.Slice((*byte)(unsafe.Pointer(dst)), size)))
}

//export efgc_apply
func efgc_apply(id C.int64_t, operation, player C.int, first *C.double, firstLength C.int64_t,
	second *C.double, secondLength C.int64_t, result *C.double, resultLength C.int64_t) *C.char {
	return text(bridge.Apply(int64(id), bridge.Operation(operation), int(player),
		numbers(first, firstLength), numbers(second, secondLength), numbers(result, resultLength)))
}

//export efgc_release
func efgc_release(id C.int64_t) { bridge.Release(int64(id)) }

//export efgc_free
func efgc_free(reply *C.char) { C.free(unsafe.Pointer(reply)) }
