package draw_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/draw"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

func ExampleDOT() {
	m := core.New(nonneg.New())
	pop, err := m.Pop(1024)
	if err != nil {
		log.Fatal(err)
	}
	structure, err := m.Structure(context.Background(), pop)
	if err != nil {
		log.Fatal(err)
	}
	text, err := draw.DOT(m.Field(), structure, "POP on 1,024 variables")
	if err != nil {
		log.Fatal(err)
	}
	// draw.Render(ctx, text, draw.SVG) would make an image of it.
	fmt.Println(strings.Count(text, "<table"), "boxes")
	// Output: 11 boxes
}
