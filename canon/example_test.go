package canon_test

import (
	"fmt"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

func Example() {
	f := nonneg.New()
	var tree canon.Tree[nonneg.Value]
	for _, leaf := range []uint64{3, 6, 6, 12} {
		tree = append(tree, nonneg.Fraction(leaf, 1))
	}
	s, _ := canon.Fold(f, tree)
	fmt.Println("factor", f.Format(s.Factor), "and", len(s.Groupings), "groupings:", canon.Check(f, s))

	s.Groupings[0].Left = nonneg.Fraction(5, 1)
	fmt.Println(canon.Check(f, s))
	// Output:
	// factor 3 and 2 groupings: <nil>
	// invariant 5 fails at grouping 0: its weights are (5, 2)
}
