package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

// simulation is the report of simulate.
type simulation struct {
	Qubits     int                           `json:"qubits"`
	Gates      int                           `json:"gates"`
	Field      string                        `json:"field"`
	Exact      bool                          `json:"exact"`
	Fallback   string                        `json:"fallback,omitempty"`
	ReadAsPi   int                           `json:"angles_read_as_pi,omitempty"`
	Size       int                           `json:"size"`
	Array      bool                          `json:"array,omitempty"`
	Seed       uint64                        `json:"seed"`
	Shots      int                           `json:"shots"`
	Counts     map[string]int                `json:"counts"`
	Collapsed  bool                          `json:"collapsed,omitempty"`
	Branch     string                        `json:"branch,omitempty"`
	Amplitudes map[string]simulatedAmplitude `json:"amplitudes"`

	// order has the keys of Amplitudes.
	order []string
}

type simulatedAmplitude struct {
	Re    float64 `json:"re"`
	Im    float64 `json:"im"`
	Exact string  `json:"exact,omitempty"`
	// Log2Abs is null for zero, since JSON has no infinity.
	Log2Abs          *float64 `json:"log2_abs"`
	Phase            float64  `json:"phase"`
	Probability      float64  `json:"probability"`
	ExactProbability string   `json:"exact_probability,omitempty"`
	Digits           string   `json:"digits,omitempty"`
}

type outcomeCount struct {
	outcome string
	count   int
}

func byOutcome(a, b outcomeCount) int { return strings.Compare(a.outcome, b.outcome) }

// newSimulation keys the amplitudes that were asked for as they were typed.
func newSimulation(c *circuit.Circuit, options sim.Options, r *sim.Result, typed []string) *simulation {
	s := &simulation{
		Qubits: c.Qubits, Gates: len(c.Gates), ReadAsPi: c.ReadAsPi, Seed: options.Seed, Shots: options.Shots,
		Field: r.Field, Exact: r.Exact, Fallback: r.Fallback, Size: r.Size, Array: r.Array, Counts: r.Counts,
		Collapsed: r.Collapsed, Branch: r.Branch, Amplitudes: map[string]simulatedAmplitude{},
	}
	for i, a := range r.Amplitudes {
		key := a.Bits
		if i < len(typed) {
			key = typed[i]
		}
		if _, repeated := s.Amplitudes[key]; repeated {
			continue
		}
		entry := simulatedAmplitude{real(a.Value), imag(a.Value), a.Exact, nil, a.Phase, a.Probability, a.ExactProbability, a.Digits}
		if !math.IsInf(a.Log2Abs, 0) {
			entry.Log2Abs = &a.Log2Abs
		}
		s.Amplitudes[key], s.order = entry, append(s.order, key)
	}
	return s
}

// writeJSON streams the counts, since encoding/json takes longer over a million
// of them than the simulation does. An outcome has nothing to escape. A stop
// cuts the counts short, and the object then says that it is undecided.
func (s simulation) writeJSON(ctx context.Context, out io.Writer) error {
	counts := s.Counts
	s.Counts = nil
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	before, after, _ := bytes.Cut(text, []byte(`"counts": null`))
	entries := make([]outcomeCount, 0, len(counts))
	for outcome, count := range counts {
		entries = append(entries, outcomeCount{outcome, count})
	}
	slices.SortFunc(entries, byOutcome)
	w := bufio.NewWriterSize(out, 1<<16)
	fmt.Fprintf(w, `%s"counts": {`, before)
	var stop error
	for i, e := range entries {
		if ctx.Err() != nil {
			stop = context.Cause(ctx)
			break
		}
		line := append(append(w.AvailableBuffer(), ",\n    \""[1-min(i, 1):]...), e.outcome...)
		if _, err := w.Write(strconv.AppendInt(append(line, `": `...), int64(e.count), 10)); err != nil {
			return err
		}
	}
	fmt.Fprint(w, "\n  }")
	if stop != nil {
		fmt.Fprintf(w, ",\n  \"undecided\": %q", stopReason(ctx, stop)+" while printing the counts")
	}
	fmt.Fprintf(w, "%s\n", after)
	return cmp.Or(w.Flush(), stop)
}

func (s *simulation) writeText(out io.Writer, top int) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "qubits  %d\ngates   %d\nfield   %s\n", s.Qubits, s.Gates, describeField(s.Field, s.Exact, s.Fallback))
	if s.ReadAsPi > 0 {
		fmt.Fprintf(w, "angles  %d read as multiples of π\n", s.ReadAsPi)
	}
	if fmt.Fprintf(w, "size    %d\n", s.Size); s.Array {
		fmt.Fprintf(w, "array   the diagram outgrew an array of 2^%d floats, and the run went on in that; the size is from before\n", s.Qubits)
	}
	fmt.Fprintf(w, "seed    %d\nshots   %d\n", s.Seed, s.Shots)
	s.writeHistogram(w, top)
	s.writeAmplitudes(w)
	return w.Flush()
}

// writeHistogram shows the commonest outcomes, in the order of their bits.
func (s *simulation) writeHistogram(w io.Writer, top int) {
	if s.Shots == 0 {
		return
	}
	commoner := func(a, b outcomeCount) int {
		if a.count != b.count {
			return b.count - a.count
		}
		return byOutcome(a, b)
	}
	width := 72
	if top == 0 {
		top, width = math.MaxInt/2, math.MaxInt
	}
	var bars []outcomeCount
	trim := func() {
		slices.SortFunc(bars, commoner)
		bars = bars[:min(len(bars), top)]
	}
	trimmed := false
	for outcome, count := range s.Counts {
		if b := (outcomeCount{outcome, count}); !trimmed || commoner(b, bars[top-1]) < 0 {
			if bars = append(bars, b); len(bars)/2 > top {
				trim()
				trimmed = true
			}
		}
	}
	trim()
	most, shown := bars[0].count, 0
	slices.SortFunc(bars, byOutcome)
	fmt.Fprintln(w)
	for _, b := range bars {
		const longest = 40
		fmt.Fprintf(w, "%s  %*d  %5.1f%%  %s\n", elide(b.outcome, width), len(fmt.Sprint(most)), b.count,
			100*float64(b.count)/float64(s.Shots), strings.Repeat("█", int(math.Ceil(longest*float64(b.count)/float64(most)))))
		shown += b.count
	}
	if len(bars) < len(s.Counts) {
		fmt.Fprintf(w, "%d more outcomes have %d shots; --top 0 shows them all\n", len(s.Counts)-len(bars), s.Shots-shown)
	}
}

func (s *simulation) writeAmplitudes(w io.Writer) {
	if len(s.order) == 0 {
		return
	}
	switch {
	case s.Branch != "":
		fmt.Fprintf(w, "\namplitudes where the earlier measurements gave %s\n", elide(s.Branch, 72))
	case s.Collapsed:
		fmt.Fprintln(w, "\namplitudes after one outcome of the resets")
	default:
		fmt.Fprintln(w, "\namplitudes")
	}
	for _, key := range s.order {
		a := s.Amplitudes[key]
		value, probability := fmt.Sprintf("%.12g%+.12gi", a.Re, a.Im), fmt.Sprintf("%.12g", a.Probability)
		if a.Log2Abs != nil && *a.Log2Abs < -500 {
			value, probability = fmt.Sprintf("2^%.12g·e^(%.12gi)", *a.Log2Abs, a.Phase), fmt.Sprintf("2^%.12g", 2**a.Log2Abs)
		}
		if a.Digits != "" {
			value = elide(a.Digits, 200)
		}
		if s.Exact {
			value, probability = elide(a.Exact, 200)+" ≈ "+value, elide(a.ExactProbability, 200)+" ≈ "+probability
		}
		fmt.Fprintf(w, "%s  %s  probability %s\n", elide(key, 72), value, probability)
	}
}

// elide shortens text that is too long for a person to read. JSON has it whole.
func elide(text string, width int) string {
	if len(text) <= width {
		return text
	}
	return strings.ToValidUTF8(text[:width/2], "") + "…" + strings.ToValidUTF8(text[len(text)-width/2:], "")
}
