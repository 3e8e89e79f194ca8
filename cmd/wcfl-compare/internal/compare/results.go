package compare

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
)

// Outcome is how a command ended on a pair.
type Outcome string

// The outcomes.
const (
	Right    Outcome = "right"
	Wrong    Outcome = "wrong"
	Failed   Outcome = "failed" // no answer: another exit status, or a signal
	TimedOut Outcome = "timeout"
)

// Results are the raw measurements of a race.
type Results struct {
	System   string    `json:"system"`
	Timeout  float64   `json:"timeout_seconds"`
	Commands []Command `json:"commands"`
	Rows     []Row     `json:"rows"`
}

// Row has one cell for each command, in their order.
type Row struct {
	Name  string `json:"name"`
	Cells []Cell `json:"cells"`
}

// Cell is the runs of one command on one pair. A run that is not right is the
// last, and gives the cell its outcome.
type Cell struct {
	Outcome Outcome   `json:"outcome"`
	Detail  string    `json:"detail,omitempty"` // why it failed
	Seconds []float64 `json:"seconds"`
	// PeakBytes is the largest resident set of any run, or 0 where the system does not tell.
	PeakBytes int64 `json:"peak_bytes"`
	// PeakIsBound says that the true peak may be lower: see memoryFloor.
	PeakIsBound bool `json:"peak_is_bound,omitempty"`
}

func (c *Cell) add(run Cell) {
	c.Outcome, c.Detail = run.Outcome, run.Detail
	c.Seconds = append(c.Seconds, run.Seconds...)
	if run.PeakBytes > c.PeakBytes {
		c.PeakBytes, c.PeakIsBound = run.PeakBytes, run.PeakIsBound
	}
}

// Median is the median time of the runs, in seconds.
func (c Cell) Median() float64 {
	s := slices.Sorted(slices.Values(c.Seconds))
	return (s[(len(s)-1)/2] + s[len(s)/2]) / 2
}

// cost is the time to a right answer, taken as the timeout where there was none.
func (r *Results) cost(c Cell) float64 {
	if c.Outcome != Right {
		return r.Timeout
	}
	return c.Median()
}

// Save writes the results as JSON.
func (r *Results) Save(path string) error {
	data, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(data, '\n'), 0o644)
}

// Load reads what [Results.Save] wrote.
func Load(path string) (*Results, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	var r Results
	if err = json.Unmarshal(data, &r); err == nil {
		err = r.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: not a file of results: %w", path, err)
	}
	return &r, nil
}

// implausible reports a time that no run takes, and that logarithms could not bear.
func implausible(seconds float64) bool { return seconds < 1e-9 || seconds > 1e10 }

func (r *Results) check() error {
	if len(r.Commands) == 0 || implausible(r.Timeout) {
		return errors.New("it needs commands and a timeout")
	}
	for _, row := range r.Rows {
		if len(row.Cells) != len(r.Commands) {
			return fmt.Errorf("row %q has %d cells for %d commands", row.Name, len(row.Cells), len(r.Commands))
		}
		for _, c := range row.Cells {
			if !slices.Contains([]Outcome{Right, Wrong, Failed, TimedOut}, c.Outcome) {
				return fmt.Errorf("row %q has the unknown outcome %q", row.Name, c.Outcome)
			}
			if len(c.Seconds) == 0 || slices.ContainsFunc(c.Seconds, implausible) {
				return fmt.Errorf("row %q has a missing or impossible time", row.Name)
			}
		}
	}
	return nil
}
