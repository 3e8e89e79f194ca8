package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// writeScope says what of the final state was compared, and what was discarded.
func writeScope(w io.Writer, r equiv.Result, paths []string) {
	if r.Compared == nil {
		return
	}
	compared := r.Compared.First
	if len(compared) == 0 {
		compared = r.Compared.Second
	}
	fmt.Fprintf(w, "compared: %s\n", joinParts(qubitsText(r.Compared.Qubits), listText("bit", compared, "")))
	fmt.Fprintf(w, "discarded: %s\n", joinParts(qubitsText(r.Discarded.Qubits),
		listText("bit", r.Discarded.First, " of "+paths[0]), listText("bit", r.Discarded.Second, " of "+paths[1])))
}

func joinParts(parts ...string) string {
	return cmp.Or(strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; "), "nothing")
}

func qubitsText(qubits []int) string {
	names := make([]string, len(qubits))
	for i, k := range qubits {
		names[i] = strconv.Itoa(k)
	}
	return listText("qubit", names, "")
}

// listText names things of one kind. Of many, it gives the first and the last.
func listText(kind string, names []string, suffix string) string {
	const short = 8
	switch n := len(names); {
	case n == 0:
		return ""
	case n == 1:
		return kind + " " + names[0] + suffix
	case n <= short:
		return kind + "s " + strings.Join(names, ", ") + suffix
	default:
		return fmt.Sprintf("%d %ss%s (%s, …, %s)", n, kind, suffix, strings.Join(names[:short/2], ", "), names[n-1])
	}
}

func outcomeText(o *equiv.Outcome) string {
	if o.Classical != "" && strings.Trim(o.Bits, "-") == "" {
		return o.Classical
	}
	return strings.TrimSpace(o.Bits + " " + o.Classical)
}
