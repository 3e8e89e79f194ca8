package roundoff

// Report is what a study found.
type Report struct {
	Programs int `json:"programs"`
	Qubits   int `json:"qubits"`
	Depth    int `json:"depth"`
	// Distinct counts the different functions among each program's states, echoes
	// and twins. Repeats counts the others, which equal an earlier one.
	Distinct int `json:"distinct"`
	Repeats  int `json:"repeats"`
	// Fields has the exact field first and the dense array last.
	Fields []Result `json:"fields"`
}

// Result is how one number system fared, over all programs.
type Result struct {
	// Field is the number system's name, or "dense" for the array.
	Field string `json:"field"`
	// Label tells runs of the same field apart, for people.
	Label     string  `json:"label"`
	Exact     bool    `json:"exact"`
	Tolerance float64 `json:"tolerance,omitempty"`
	// Precision is in digits for decimal, and otherwise in bits.
	Precision uint `json:"precision,omitempty"`

	// MaxAbsError is the greatest distance from an amplitude to the exact one.
	MaxAbsError float64 `json:"max_abs_error"`
	// MaxRelError is the greatest such distance over the exact magnitude, where that is not zero.
	MaxRelError float64 `json:"max_rel_error"`
	// Swelling is the greatest ratio of the diagram's size to the exact diagram's
	// at the same step. It is 0 for the array, as is MaxSize.
	Swelling float64 `json:"swelling,omitempty"`
	MaxSize  int     `json:"max_size,omitempty"`
	// Split counts the repeats that got another diagram than the first of their
	// function. Two arrays are the same if every entry is.
	Split int `json:"split"`
	// Merged counts the distinct functions that got the diagram of an earlier, different one.
	Merged int `json:"merged"`
	// Parted is the first step, from 1, at which the diagram's groupings and return
	// tuples were not the exact diagram's, or the array's zeros not the exact zeros.
	// It is nil if that never happened.
	Parted *int `json:"first_parted_step"`

	// Errors and Sizes hold, from step 0 on, the greatest absolute error and the
	// mean size over the programs. The array has no Sizes.
	Errors []float64 `json:"error_by_depth"`
	Sizes  []float64 `json:"size_by_depth,omitempty"`
}

// observation is one system's state after one step, set against the exact state.
type observation struct {
	absError, relError float64
	size, exactSize    int
	parted             bool
}

func (r *Result) record(step int, o observation) {
	r.MaxAbsError, r.MaxRelError = max(r.MaxAbsError, o.absError), max(r.MaxRelError, o.relError)
	r.Errors[step] = max(r.Errors[step], o.absError)
	if o.size > 0 {
		if r.Sizes == nil {
			r.Sizes = make([]float64, len(r.Errors))
		}
		r.Sizes[step] += float64(o.size)
		r.MaxSize, r.Swelling = max(r.MaxSize, o.size), max(r.Swelling, float64(o.size)/float64(o.exactSize))
	}
	if o.parted && (r.Parted == nil || step < *r.Parted) {
		r.Parted = &step
	}
}

// compareCensus sets a system's census against the exact one. A census gives, for each
// function, the place of the first that the system holds to be the same.
func compareCensus(exact, own []int) (split, merged int) {
	for i, first := range exact {
		switch {
		case first != i && own[first] != own[i]:
			split++
		case first == i && own[i] != i:
			merged++
		}
	}
	return split, merged
}
