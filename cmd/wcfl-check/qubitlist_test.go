package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestListsOfQubits(t *testing.T) {
	for text, want := range map[string][]int{
		"5,3,1": {5, 3, 1}, "[5, 3, 1]": {5, 3, 1}, "[ 5  3\n 1]": {5, 3, 1}, "(7,)": {7}, "14-16": {14, 15, 16}, "0, 3-1": {0, 3, 2, 1},
	} {
		got, err := parseQubits(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "[]", "1,,2", "-1", "1-", "1--2", "[1, 2", "all", "1.5", "0-99999999999", "16777216"} {
		_, err := parseQubits(text)
		assert.Error(t, err, text)
	}
}

func TestARepeatedListAppendsUnlessItRepeatsANumber(t *testing.T) {
	var list []int
	flag := qubitList{list: &list}
	require.NoError(t, flag.Set("4"))
	require.NoError(t, flag.Set("2"))
	assert.Equal(t, []int{4, 2}, list)
	require.NoError(t, flag.Set("4,2,0"))
	assert.Equal(t, []int{4, 2, 0}, list)
}
