package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

const (
	maxVariables = 1 << 20
	maxLineBytes = 1 << 26
)

// formula numbers its variables from 0, where DIMACS starts at 1.
type formula struct {
	variables int
	clauses   []clause
	weights   map[int]literalWeights
	// shown is nil unless the count is over some of the variables.
	shown map[int]bool
}

// clause holds DIMACS literals, each on another variable.
type clause []int

type literalWeights struct{ ifFalse, ifTrue nonneg.Value }

// falsified is the one assignment to its variables that a clause forbids.
func (c clause) falsified() (literals []core.Control) {
	for _, literal := range c {
		literals = append(literals, core.Control{Variable: max(literal, -literal) - 1, Negative: literal > 0})
	}
	return literals
}

func (f formula) shows(variable int) bool { return f.shown == nil || f.shown[variable] }

func (f formula) hidden() (variables []int) {
	for variable := range f.variables {
		if !f.shows(variable) {
			variables = append(variables, variable)
		}
	}
	return variables
}

type reader struct {
	formula
	started bool
	// left counts the clauses that the header promises and that have not come yet.
	left  int
	open  clause
	given map[int]nonneg.Value // by literal
}

func readDIMACS(name string, in io.Reader) (formula, error) {
	r, lines, line := reader{given: map[int]nonneg.Value{}}, bufio.NewScanner(in), 0
	lines.Buffer(nil, maxLineBytes)
	var err error
	// Some collections end each file with a line "%".
	for err == nil && lines.Scan() && strings.TrimSpace(lines.Text()) != "%" {
		line++
		err = r.read(strings.Fields(lines.Text()))
	}
	if err = errors.Join(err, lines.Err()); err == nil {
		err = r.finish()
	}
	if err != nil {
		return formula{}, fmt.Errorf("%s:%d: %w", name, max(line, 1), err)
	}
	return r.formula, nil
}

func (r *reader) read(words []string) error {
	switch start := strings.Join(words[:min(3, len(words))], " "); {
	case start == "c p weight":
		return r.readWeight(words[3:])
	case start == "c p show":
		return r.readShown(words[3:])
	case start == "" || start[0] == 'c':
		return nil
	case words[0] == "p":
		return r.readHeader(words[1:])
	}
	for _, word := range words {
		literal, err := r.literal(word)
		if err != nil {
			return err
		}
		if literal != 0 {
			r.open = append(r.open, literal)
		} else if err := r.endClause(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readHeader(words []string) error {
	if r.started || len(words) != 3 || words[0] != "cnf" {
		return errors.New(`expected one header, "p cnf VARIABLES CLAUSES"`)
	}
	variables, err1 := strconv.Atoi(words[1])
	clauses, err2 := strconv.Atoi(words[2])
	if err1 != nil || err2 != nil || variables < 0 || variables > maxVariables || clauses < 0 {
		return fmt.Errorf("the header needs two counts, with at most %d variables", maxVariables)
	}
	r.started, r.variables, r.left = true, variables, clauses
	return nil
}

func (r *reader) literal(word string) (int, error) {
	if !r.started {
		return 0, errors.New(`the header "p cnf VARIABLES CLAUSES" must come first`)
	}
	literal, err := strconv.Atoi(word)
	if err != nil || literal < -r.variables || literal > r.variables {
		return 0, fmt.Errorf("%.20q is no literal of %d variables", word, r.variables)
	}
	return literal, nil
}

func (r *reader) endClause() error {
	if r.left--; r.left < 0 {
		return errors.New("there are more clauses than the header says")
	}
	c := slices.Compact(slices.Sorted(slices.Values(r.open)))
	alwaysHolds := slices.ContainsFunc(c, func(literal int) bool {
		_, found := slices.BinarySearch(c, -literal)
		return found
	})
	if r.open = nil; !alwaysHolds {
		r.clauses = append(r.clauses, c)
	}
	return nil
}

func (r *reader) readWeight(words []string) error {
	if len(words) != 3 || words[2] != "0" {
		return errors.New(`expected "c p weight LITERAL WEIGHT 0"`)
	}
	literal, err := r.literal(words[0])
	if err != nil {
		return err
	}
	if _, twice := r.given[literal]; twice || literal == 0 {
		return fmt.Errorf("%d cannot be given a weight here", literal)
	}
	r.given[literal], err = nonneg.New().Parse(words[1])
	return err
}

func (r *reader) readShown(words []string) error {
	if r.shown == nil {
		r.shown = map[int]bool{}
	}
	for i, word := range words {
		variable, err := r.literal(word)
		if err != nil {
			return err
		}
		if variable < 0 || (variable == 0) != (i == len(words)-1) {
			return errors.New(`expected "c p show VARIABLE... 0"`)
		}
		r.shown[variable-1] = true
	}
	return nil
}

// finish gives a literal whose opposite has the weight w, and which has none itself, the weight 1 − w.
func (r *reader) finish() error {
	switch {
	case !r.started:
		return errors.New(`there is no header "p cnf VARIABLES CLAUSES"`)
	case len(r.open) > 0:
		return errors.New("the last clause does not end in 0")
	case r.left > 0:
		return fmt.Errorf("the file lacks %d of the header's clauses", r.left)
	}
	r.weights = map[int]literalWeights{}
	for literal, w := range r.given {
		opposite, ok := r.given[-literal]
		if !ok {
			if opposite, ok = nonneg.New().FromRat(new(big.Rat).Sub(big.NewRat(1, 1), w.Rat())); !ok {
				return fmt.Errorf("%d weighs more than 1, so %d needs a weight too", literal, -literal)
			}
		}
		if literal < 0 {
			literal, w, opposite = -literal, opposite, w
		}
		r.weights[literal-1] = literalWeights{ifFalse: opposite, ifTrue: w}
	}
	return nil
}
