package solver

import (
	"bytes"
	"testing"
)

func TestEvictionSparesTheHeap(t *testing.T) {
	data := bytes.Repeat([]byte{7}, 4<<20)
	if evict(data[1:]); bytes.Count(data, []byte{7}) != len(data) {
		t.Error("the data was lost")
	}
}
