package main

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSmallProblemsHaveTheirAnswers(t *testing.T) {
	for _, p := range []problem{queens("queens", 6, 4), multiplier("multiplier", 5), randomCNF("3-CNF", 16, 40), independentSets("grid", 3, 5)} {
		assert.Equal(t, p.answer().String(), runWCFL(p.build()).Count.String(), p.name)
		assert.Equal(t, p.answer().String(), runRudd(p.build()).Count.String(), p.name)
	}
}

func TestOnlyAFloatingCountMayBeOff(t *testing.T) {
	answer := big.NewInt(1 << 60)
	assert.False(t, peer{}.agrees(big.NewInt(1<<60+1), answer))
	assert.True(t, peer{rounds: true}.agrees(big.NewInt(1<<60+1), answer))
	assert.False(t, peer{rounds: true}.agrees(big.NewInt(93), big.NewInt(92)))
}
