// Package theory holds the constants of the paper's bounds. Their JSON names are part of efgc info.
package theory

// Constants are those of one game. All norms are Euclidean.
type Constants struct {
	OperatorNorm float64 `json:"operator_norm"`
	SafeEta      struct {
		OFTRL float64 `json:"oftrl"`
		OOMD  float64 `json:"oomd"`
	} `json:"safe_eta"`
	Weights struct {
		Theory Weights `json:"theory"`
		Unit   Weights `json:"unit"`
		Scaled Weights `json:"scaled"`
	} `json:"weights"`
	// Euclidean and Entropy have the theory weights.
	Euclidean DGF `json:"euclidean"`
	Entropy   DGF `json:"entropy"`
}

// Weights describes one weighting of both players' infosets. It is zero if there are none.
type Weights struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
	// Modulus is that of the paper's Theorem 3, which proves nothing unless it is
	// positive. It holds for both DGFs, as each local function has a modulus of 1.
	Modulus float64 `json:"modulus"`
}

// DGF describes a dilated distance-generating function d.
type DGF struct {
	// Diameter is max d − min d, for each player.
	Diameter [2]float64 `json:"diameter"`
	// GapBound over T bounds the gap of OFTRL at its safe step. It is nil in a
	// game so deep that the weights, as rounded, have lost their modulus of 1.
	GapBound *float64 `json:"gap_bound"`
}
