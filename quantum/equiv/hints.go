package equiv

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// advise adds, to a result that is not an equivalence, the flags that would pass and a likely cause.
func (c *checker) advise(result *Result, pair miter.Pair, f findings, err error, shown []attempt.Amplitudes) {
	if note := parameterNames(c.circuits); note != "" {
		result.Warnings = append(result.Warnings, note)
	}
	if f.phaseOnly {
		result.Hint = cmp.Or(result.Hint, "they differ by a global phase, and are equivalent without --strict-phase")
		return
	}
	if f.advice == nil && c.ctx.Err() == nil {
		f.lined = !pair.Permuted()
		f.advice = new(c.retry(trial{checker: c, layout: pair.Layout, findings: f, err: err}))
	}
	if f.advice == nil {
		return
	}
	if !f.advice.contrary {
		result.RetryWith = arguments(f.advice.changes)
	}
	if result.Hint == "" {
		result.Hint = c.hint(pair, f, shown)
	}
}

func arguments(changes []change) (words []string) {
	for _, change := range changes {
		if words = append(words, change.flag); change.value != "" {
			words = append(words, change.value)
		}
	}
	return words
}

const dirtyAncilla = "they differ in an ancilla that one of them leaves dirty"

func (c *checker) hint(pair miter.Pair, f findings, shown []attempt.Amplitudes) string {
	dirty := false
	for k, ancilla := range pair.Ancilla {
		dirty = dirty || ancilla && slices.ContainsFunc(shown, func(row attempt.Amplitudes) bool { return row.Output[pair.A.Track[k]] })
	}
	switch flags := strings.Join(arguments(f.advice.changes), " "); {
	case dirty && (flags == "--partial" || len(f.advice.changes) == 1 && f.advice.Outputs != nil && c.Outputs == nil):
		return dirtyAncilla + ", and are equivalent with " + flags
	case flags == "--partial":
		return "equivalent with --partial: they differ only in phases or qubits that no measurement sees"
	case f.advice.contrary && f.advice.layout.Crossed:
		return "equivalent with " + flags + ", which ignores the measurements: the circuits put the qubits into different classical bits"
	case f.advice.contrary:
		return "equivalent with " + flags + " in place of the layout that was given"
	case flags != "":
		return "equivalent with " + flags
	case f.advice.misplaced && !c.AutoLayout:
		return "the second circuit seems to have its qubits on other wires, and was not shown equivalent there either; --layout auto compares them there"
	case dirty && !c.Partial && c.agreeBesideAncillas(pair, f):
		return dirtyAncilla + ", and give the same outcomes on the other qubits"
	case f.guarantee == Proof && (c.circuits[0].Rounded || c.circuits[1].Rounded) && c.Field != fields.Auto:
		return "decimals were taken at face value; --field auto allows for their rounding"
	}
	return ""
}

// agreeBesideAncillas briefly compares the outcomes on all qubits but the ancillas.
func (c *checker) agreeBesideAncillas(pair miter.Pair, f findings) bool {
	data := *pair.Layout
	data.Kept = make([]bool, data.Width)
	for k, ancilla := range data.Ancilla {
		data.Kept[k] = !ancilla
	}
	if !slices.Contains(data.Kept, true) || slices.Equal(data.Kept, pair.Kept) {
		return false
	}
	side := c.within(unlikely(c.gates(), f.worked) / 2)
	side.Partial, pair.Layout = true, &data
	found, err := side.decide(outcomeQuestion(pair))
	return err == nil && found.equal
}

// parameterNames says so if each circuit has parameters that the other lacks.
func parameterNames(circuits [2]*circuit.Circuit) string {
	const shown = 4
	var own [2]string
	for side, c := range circuits {
		others := slices.Sorted(slices.Values(circuits[1-side].Parameters))
		names := slices.DeleteFunc(slices.Clone(c.Parameters), func(name string) bool {
			_, shared := slices.BinarySearch(others, name)
			return shared
		})
		if len(names) == 0 {
			return ""
		}
		if own[side] = strings.Join(names[:min(len(names), shown)], ", "); len(names) > shown {
			own[side] += " and " + strconv.Itoa(len(names)-shown) + " more"
		}
	}
	return "the parameters' names differ, and parameters match by name: only the first circuit has " + own[0] + ", and only the second has " + own[1]
}

// listText writes a list as the flags take it, with long runs as ranges.
func listText(list []int) string {
	const longRun = 8
	var items []string
	for len(list) > 0 {
		run := 1
		for run < len(list) && list[run] == list[0]+run {
			run++
		}
		if run < longRun {
			items, list = append(items, strconv.Itoa(list[0])), list[1:]
		} else {
			items, list = append(items, strconv.Itoa(list[0])+"-"+strconv.Itoa(list[run-1])), list[run:]
		}
	}
	return strings.Join(items, ",")
}
