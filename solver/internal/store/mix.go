package store

import "fmt"

// Normalise holds an infoset's probabilities to the rule for those in a file,
// and rescales them in place if they were rounded.
func (ix *Index) Normalise(at Infoset, probabilities []float64) error {
	if err := normalise(probabilities); err != nil {
		return fmt.Errorf("at %s, %w", ix.Name(at), err)
	}
	return nil
}
