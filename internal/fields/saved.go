package fields

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/semifield/modular"
)

// FromName opens the system that a saved diagram names, such as "bigfloat precision=200".
func FromName(ctx context.Context, name string) (System, Field, error) {
	first, setting, _ := strings.Cut(name, " ")
	system, ok := Lookup(first)
	if !ok {
		return system, nil, fmt.Errorf("the number system %.60q is not one of those built in", name)
	}
	if first == Modular {
		wide, err := modular.WideFromName(ctx, name)
		field, err := box(wideResidues{wide}, err)
		return system, field, err
	}
	// Whatever is misread here gives a field of another name.
	var settings Settings
	switch _, value, _ := strings.Cut(setting, "="); system.TunedBy {
	case Order:
		settings.Order, _ = new(big.Int).SetString(value, 10)
	case Precision:
		precision, _ := strconv.ParseUint(value, 10, 31)
		settings.Precision = uint(precision)
	case Tolerance:
		settings.Tolerance, _ = strconv.ParseFloat(value, 64)
	}
	field, err := system.Open(settings)
	if err == nil && field.Name() != name {
		err = fmt.Errorf("%.60q has a setting that %s does not take", name, first)
	}
	return system, field, err
}

// wideResidues serves only to show what was saved.
type wideResidues struct{ *modular.WideField }

func (wideResidues) Parse(string) (modular.WideValue, error) {
	return modular.WideValue{}, errors.New("the field of a saved diagram reads no text")
}
