package props

import (
	"errors"
	"fmt"
	"strings"
)

// Report is the outcome of a run.
type Report struct {
	// Cases counts the cases that were finished, and Failures those that failed.
	Cases, Failures int
	// Details has the first failure of each property, for the first few properties that failed.
	Details []*Failure
	// Weights counts the distinct non-zero weights that cases were drawn from.
	Weights int
	// Diagrams counts the diagrams that were compared with the oracle.
	Diagrams int
	// Split counts those that rounding made another diagram than the oracle's.
	Split int
	// GreatestError is the worst rounding error seen, relative to the terms that made up the value.
	GreatestError float64
	// AllowedError is the most that passes. It is 0 in an exact number system.
	AllowedError float64
	// Cancelled counts the operations that were stopped in the middle of their work.
	Cancelled int
	// Large counts the cases at 2^10 variables or more.
	Large int
}

// Err returns the details as one error, or nil if nothing failed.
func (r Report) Err() error {
	var all []error
	for _, failure := range r.Details {
		all = append(all, failure)
	}
	return errors.Join(all...)
}

// Failure is a shrunk case that breaks a property.
type Failure struct {
	// Property names the law, operation or route that failed.
	Property string
	Message  string
	// Steps lists the case's inputs and what was done with them, up to the failure.
	Steps []string
	// Shrinks counts how often the case was made smaller.
	Shrinks int
	// Replay runs this case alone. It is nil for a case that came from bytes.
	Replay *Options
}

func (f *Failure) Error() string {
	lines := append([]string{f.Property + ": " + f.Message}, f.Steps...)
	if o := f.Replay; o != nil {
		lines = append(lines, fmt.Sprintf("replay with props.Options{Seed: %d, First: %d, Cases: 1, Variables: %d}", o.Seed, o.First, o.Variables))
	}
	return strings.Join(lines, "\n    ")
}
