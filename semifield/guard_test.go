package semifield_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/semifield"
)

func TestGuardCatchesOnlyLimits(t *testing.T) {
	assert.NoError(t, semifield.Guard(func() {}))
	assert.EqualError(t, semifield.Guard(func() { panic(&semifield.LimitError{Reason: "too wide"}) }), "number size limit: too wide")
	assert.PanicsWithValue(t, "a bug", func() { _ = semifield.Guard(func() { panic("a bug") }) })
}
