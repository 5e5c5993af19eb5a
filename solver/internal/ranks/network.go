package ranks

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"slices"

	"github.com/efgc/efgc/solver/internal/engine"
)

// Network joins the ranks, all of which make the same calls on it. Apart from
// AllToAll, it is never given an empty message, nor one of more than longestMessage bytes.
type Network interface {
	engine.Cluster
	// Gather is AllGather for rank 0 alone.
	Gather(data []byte, bounds []int)
	// Broadcast gives every rank the data of rank 0.
	Broadcast(data []byte)
}

// longestMessage keeps counts and offsets within MPI's 32-bit integers.
const longestMessage = 1 << 30

// link carries messages of any length over a network.
type link struct {
	Network
	longest int
	clipped []int
	// exchanged counts the bytes that AllGather and AllToAll have filled.
	exchanged int64
}

func (l *link) AllGather(data []byte, bounds []int) {
	l.exchanged += int64(len(data))
	l.inPieces(l.Network.AllGather, data, bounds)
}

func (l *link) AllToAll(width int, sent []byte, sentBounds []int, received []byte, receivedBounds []int) {
	l.exchanged += int64(len(received))
	l.Network.AllToAll(width, sent, sentBounds, received, receivedBounds)
}

func (l *link) Gather(data []byte, bounds []int) { l.inPieces(l.Network.Gather, data, bounds) }

func (l *link) Broadcast(data []byte) {
	for piece := range slices.Chunk(data, l.longest) {
		l.Network.Broadcast(piece)
	}
}

func (l *link) inPieces(exchange func([]byte, []int), data []byte, bounds []int) {
	for start := 0; start < len(data); start += l.longest {
		piece := data[start:min(start+l.longest, len(data))]
		l.clipped = l.clipped[:0]
		for _, bound := range bounds {
			l.clipped = append(l.clipped, min(max(bound-start, 0), len(piece)))
		}
		exchange(piece, l.clipped)
	}
}

// announce gives every rank what rank 0 has in a buffer. The others' must be empty.
func (l *link) announce(message *bytes.Buffer) {
	length := binary.LittleEndian.AppendUint64(nil, uint64(message.Len()))
	l.Broadcast(length)
	message.Write(make([]byte, int(binary.LittleEndian.Uint64(length))-message.Len()))
	l.Broadcast(message.Bytes())
}

// counts gives every rank each rank's count.
func (l *link) counts(mine int) []int64 {
	all, bounds := make([]int64, l.Size()), make([]int, l.Size()+1)
	for rank := range bounds {
		bounds[rank] = 8 * rank
	}
	all[l.Rank()] = int64(mine)
	l.inPieces(l.Network.AllGather, engine.BytesOf(all), bounds)
	return all
}

// collect returns each rank's report to rank 0, and nothing to the others.
func collect[T host | Demand](l *link, mine T) []T {
	var encoded bytes.Buffer
	must(gob.NewEncoder(&encoded).Encode(mine))
	bounds := []int{0}
	for rank, length := range l.counts(encoded.Len()) {
		bounds = append(bounds, bounds[rank]+int(length))
	}
	data := make([]byte, bounds[l.Size()])
	copy(data[bounds[l.Rank()]:], encoded.Bytes())
	if l.Gather(data, bounds); l.Rank() != leader {
		return nil
	}
	all := make([]T, l.Size())
	for rank := range all {
		must(gob.NewDecoder(bytes.NewReader(data[bounds[rank]:bounds[rank+1]])).Decode(&all[rank]))
	}
	return all
}

// must ends the job on a message that its own program cannot write or read.
func must(err error) {
	if err != nil {
		panic("efgc: the ranks do not understand each other; are they all the same program? " + err.Error())
	}
}
