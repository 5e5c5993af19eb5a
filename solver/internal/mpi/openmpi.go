//go:build efgc_mpi

package mpi

/*
#cgo pkg-config: ompi-c
#include <mpi.h>

static void join(int *rank, int *size) {
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
}

static void broadcast(void *data, int count) { MPI_Bcast(data, count, MPI_BYTE, 0, MPI_COMM_WORLD); }

static void all_gather(void *data, int *counts, int *starts) {
	MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, data, counts, starts, MPI_BYTE, MPI_COMM_WORLD);
}

static void gather(void *data, int *counts, int *starts, int rank) {
	void *mine = rank == 0 ? MPI_IN_PLACE : (char *)data + starts[rank];
	MPI_Gatherv(mine, counts[rank], MPI_BYTE, data, counts, starts, MPI_BYTE, 0, MPI_COMM_WORLD);
}
*/
import "C"

import (
	"os"
	"runtime"
	"unsafe"
)

// MPI_THREAD_FUNNELED wants every call from one thread, and this keeps the main goroutine on the first.
func init() { runtime.LockOSThread() }

type world struct {
	rank, size     C.int
	counts, starts []C.int
}

func join() World {
	// The PSM libraries that Open MPI loads would otherwise take SIGINT and SIGTERM from Go.
	os.Setenv("IPATH_NO_BACKTRACE", "1")
	os.Setenv("HFI_NO_BACKTRACE", "1")
	var rank, size C.int
	C.join(&rank, &size)
	return &world{rank, size, make([]C.int, size), make([]C.int, size)}
}

func (w *world) Rank() int { return int(w.rank) }
func (w *world) Size() int { return int(w.size) }
func (w *world) Leave()    { C.MPI_Finalize() }

func (w *world) Broadcast(data []byte) { C.broadcast(unsafe.Pointer(&data[0]), C.int(len(data))) }

func (w *world) AllGather(data []byte, bounds []int) {
	w.divide(bounds)
	C.all_gather(unsafe.Pointer(&data[0]), &w.counts[0], &w.starts[0])
}

func (w *world) Gather(data []byte, bounds []int) {
	w.divide(bounds)
	C.gather(unsafe.Pointer(&data[0]), &w.counts[0], &w.starts[0], w.rank)
}

func (w *world) divide(bounds []int) {
	for rank := range w.counts {
		w.starts[rank], w.counts[rank] = C.int(bounds[rank]), C.int(bounds[rank+1]-bounds[rank])
	}
}
