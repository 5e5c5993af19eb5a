//go:build efgc_mpi

package mpi

/*
#cgo pkg-config: ompi-c
#include <mpi.h>

// join returns whether other threads may run beside the one that calls MPI.
static int join(int *rank, int *size) {
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
	return provided >= MPI_THREAD_FUNNELED;
}

static void broadcast(void *data, int count) { MPI_Bcast(data, count, MPI_BYTE, 0, MPI_COMM_WORLD); }

static void all_gather(void *data, int *counts, int *starts) {
	MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, data, counts, starts, MPI_BYTE, MPI_COMM_WORLD);
}

static void all_to_all(int width, void *sent, int *sent_counts, int *sent_starts, void *received, int *counts, int *starts) {
	MPI_Datatype number = width == 4 ? MPI_UINT32_T : MPI_UINT64_T;
	MPI_Alltoallv(sent, sent_counts, sent_starts, number, received, counts, starts, number, MPI_COMM_WORLD);
}

static void gather(void *data, int *counts, int *starts, int rank) {
	void *mine = rank == 0 ? MPI_IN_PLACE : (char *)data + starts[rank];
	MPI_Gatherv(mine, counts[rank], MPI_BYTE, data, counts, starts, MPI_BYTE, 0, MPI_COMM_WORLD);
}
*/
import "C"

import (
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"unsafe"
)

// MPI_THREAD_FUNNELED wants every call from one thread, and this keeps the main goroutine on the first.
func init() { runtime.LockOSThread() }

type world struct {
	rank, size  C.int
	parts, sent parts
}

// parts divides a message among the ranks.
type parts struct{ counts, starts []C.int }

func join() (World, error) {
	// The PSM libraries that Open MPI loads would otherwise take SIGINT and SIGTERM from Go.
	os.Setenv("IPATH_NO_BACKTRACE", "1")
	os.Setenv("HFI_NO_BACKTRACE", "1")
	var rank, size C.int
	if C.join(&rank, &size) == 0 {
		return nil, errors.New("this MPI library does not allow threads (MPI_THREAD_FUNNELED), which every Go program has; use one that was built with them")
	}
	return &world{rank: rank, size: size}, nil
}

// Alarms has SIGCONT, which mpirun sends a second before SIGTERM and two before
// SIGKILL. It also follows a suspension, so it is no reason to stop.
func (w *world) Alarms() <-chan os.Signal {
	alarms := make(chan os.Signal, 1)
	signal.Notify(alarms, syscall.SIGCONT)
	return alarms
}

func (w *world) Rank() int { return int(w.rank) }
func (w *world) Size() int { return int(w.size) }
func (w *world) Leave()    { C.MPI_Finalize() }

func (w *world) Broadcast(data []byte) { C.broadcast(unsafe.Pointer(&data[0]), C.int(len(data))) }

func (w *world) AllGather(data []byte, bounds []int) {
	w.parts.divide(bounds)
	C.all_gather(unsafe.Pointer(&data[0]), &w.parts.counts[0], &w.parts.starts[0])
}

func (w *world) Gather(data []byte, bounds []int) {
	w.parts.divide(bounds)
	C.gather(unsafe.Pointer(&data[0]), &w.parts.counts[0], &w.parts.starts[0], w.rank)
}

func (w *world) AllToAll(width int, sent []byte, sentBounds []int, received []byte, receivedBounds []int) {
	w.sent.divide(sentBounds)
	w.parts.divide(receivedBounds)
	C.all_to_all(C.int(width), unsafe.Pointer(unsafe.SliceData(sent)), &w.sent.counts[0], &w.sent.starts[0],
		unsafe.Pointer(unsafe.SliceData(received)), &w.parts.counts[0], &w.parts.starts[0])
}

func (p *parts) divide(bounds []int) {
	p.counts, p.starts = p.counts[:0], p.starts[:0]
	for rank, end := range bounds[1:] {
		p.counts, p.starts = append(p.counts, C.int(end-bounds[rank])), append(p.starts, C.int(bounds[rank]))
	}
}
