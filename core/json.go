package core

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
)

// plainGrouping is a Grouping without its methods.
type plainGrouping[W any] Grouping[W]

// MarshalJSON writes g as encoding/json would. It returns [ErrUnsupported] for weights
// that would be written as {} and come back as zero, as those of most number systems
// would. [Manager.Save] keeps them all.
func (g Grouping[W]) MarshalJSON() ([]byte, error) {
	if err := checkJSON(reflect.TypeFor[W](), reflect.TypeFor[json.Marshaler](), reflect.TypeFor[encoding.TextMarshaler]()); err != nil {
		return nil, err
	}
	return json.Marshal((*plainGrouping[W])(&g))
}

// UnmarshalJSON reads what [Grouping.MarshalJSON] writes, and refuses the same weights.
func (g *Grouping[W]) UnmarshalJSON(data []byte) error {
	if err := checkJSON(reflect.TypeFor[W](), reflect.TypeFor[json.Unmarshaler](), reflect.TypeFor[encoding.TextUnmarshaler]()); err != nil {
		return err
	}
	return json.Unmarshal(data, (*plainGrouping[W])(g))
}

// checkJSON refuses a struct that shows encoding/json no field, and has neither of its two interfaces.
func checkJSON(t, ownJSON, ownText reflect.Type) error {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if pointer := reflect.PointerTo(t); t.Kind() != reflect.Struct || pointer.Implements(ownJSON) || pointer.Implements(ownText) {
		return nil
	}
	for _, field := range reflect.VisibleFields(t) {
		if field.IsExported() {
			return nil
		}
	}
	return fmt.Errorf("%w: JSON cannot hold a %v; use Manager.Save and Manager.Load", ErrUnsupported, t)
}
