package main

import "github.com/spf13/cobra"

func (a *app) equivCommands() []*cobra.Command { return []*cobra.Command{a.equivCommand()} }
