package report

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// chunk is consecutive spots as a JSON array, compressed with zlib.
type chunk struct {
	spots  int
	base64 string
}

// chunkRows is about how many rows and steps a chunk has: enough to compress
// well, and few enough to unpack within a click.
const chunkRows = 4000

// pack returns as many chunks as fit in the given bytes, and always the first.
func (e *explorer) pack(room int64) (chunks []chunk, err error) {
	for next := 0; next < len(e.spots); {
		batch := make([]chunk, runtime.GOMAXPROCS(0))
		var group errgroup.Group
		for i := 0; i < len(batch) && next < len(e.spots); i++ {
			first, end := next, e.chunkEnd(next)
			group.Go(func() (err error) {
				batch[i], err = e.chunk(first, end)
				return err
			})
			next = end
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		for _, c := range batch {
			if room -= int64(len(c.base64)); c.spots == 0 || room < 0 && len(chunks) > 0 {
				return chunks, nil
			}
			chunks = append(chunks, c)
		}
	}
	return chunks, nil
}

func (e *explorer) chunkEnd(number int) int {
	for rows := 0; number < len(e.spots) && rows < chunkRows; number++ {
		rows += e.rows(e.spots[number])
	}
	return number
}

func (e *explorer) chunk(first, end int) (chunk, error) {
	var spots []spot
	for number := first; number < end; number++ {
		spots = append(spots, e.spot(number))
	}
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	err := errors.Join(json.NewEncoder(packer).Encode(spots), packer.Close())
	return chunk{len(spots), base64.StdEncoding.EncodeToString(packed.Bytes())}, err
}
