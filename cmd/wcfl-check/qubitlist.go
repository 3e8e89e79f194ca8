package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// qubitList is a flag that takes 5,3,1 or 14-23, or a list as Python prints it.
//
// Given again, it appends. A list that repeats a number replaces instead, so the
// flags of retry_with can be added to any command line.
type qubitList struct {
	list *[]int
	// all, if not nil, is set by the word "all".
	all *bool
}

func (q qubitList) Type() string { return "list" }

func (q qubitList) String() string {
	if q.all != nil && *q.all {
		return "all"
	}
	words := make([]string, len(*q.list))
	for i, n := range *q.list {
		words[i] = strconv.Itoa(n)
	}
	return strings.Join(words, ",")
}

func (q qubitList) Set(text string) error {
	if q.all != nil && text == "all" {
		*q.all = true
		return nil
	}
	list, err := parseQubits(text)
	if err != nil {
		return err
	}
	earlier := slices.Sorted(slices.Values(*q.list))
	if slices.ContainsFunc(list, func(n int) bool { _, found := slices.BinarySearch(earlier, n); return found }) {
		*q.list = nil
	}
	*q.list = append(*q.list, list...)
	return nil
}

var errQubitList = errors.New("write a list of qubits as 5,3,1 or [5, 3, 1] or 14-23")

func parseQubits(text string) (list []int, err error) {
	text = strings.TrimSpace(text)
	if last := len(text) - 1; last > 0 && (text[0] == '[' && text[last] == ']' || text[0] == '(' && text[last] == ')') {
		text = strings.TrimSuffix(strings.TrimSpace(text[1:last]), ",")
	}
	for item := range strings.SplitSeq(text, ",") {
		// A number left out between commas would shift all after it.
		words := strings.FieldsFunc(item, unicode.IsSpace)
		if len(words) == 0 {
			return nil, errQubitList
		}
		for _, word := range words {
			if list, err = appendRange(list, word); err != nil {
				return nil, err
			}
		}
	}
	return list, nil
}

// appendRange takes a number, or a range with both its ends, which may descend.
func appendRange(list []int, word string) ([]int, error) {
	from, to, isRange := strings.Cut(word, "-")
	if !isRange {
		to = from
	}
	first, errFirst := strconv.Atoi(from)
	last, errLast := strconv.Atoi(to)
	if errFirst != nil || errLast != nil || last < 0 {
		return nil, errQubitList
	}
	step := 1
	if last < first {
		step = -1
	}
	if max(first, last) >= circuit.MaxQubits || len(list)+step*(last-first) >= circuit.MaxQubits {
		return nil, fmt.Errorf("a circuit has at most %d qubits", circuit.MaxQubits)
	}
	for ; first != last; first += step {
		list = append(list, first)
	}
	return append(list, last), nil
}
