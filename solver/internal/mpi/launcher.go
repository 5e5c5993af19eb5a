// Package mpi is the network of a solver that was built with --mpi: Open MPI,
// through cgo, under the build tag efgc_mpi. Without the tag it has no network.
//
// Only the main goroutine may use a World. A failure inside MPI ends the job.
// So does a rank that exits without Leave, and that is how to abort: unlike
// MPI_Abort, it waits for nobody.
package mpi

import (
	"os"
	"strconv"

	"github.com/efgc/efgc/solver/internal/ranks"
)

// World is all the ranks of a job.
type World interface {
	ranks.Network
	// Alarms has a signal when the launcher may be about to end the job.
	Alarms() <-chan os.Signal
	// Leave returns once every rank has called it.
	Leave()
}

// Join returns nil in a process that is on its own, which then starts no
// daemon and opens no socket, and in a build without MPI.
func Join() (World, error) {
	if !launched() {
		return nil, nil
	}
	return join()
}

func launched() bool {
	for _, name := range []string{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"} {
		if os.Getenv(name) != "" {
			return true
		}
	}
	// An srun that offers no PMI gets Open MPI's explanation, not many copies of one run.
	return countIn("SLURM_STEP_NUM_TASKS") > 1
}

// Copies is the number of processes that mpirun started, or 0.
func Copies() int { return countIn("OMPI_COMM_WORLD_SIZE") }

func countIn(variable string) int {
	n, _ := strconv.Atoi(os.Getenv(variable))
	return n
}
