// A module of its own, so that the project does not depend on its peers.
module github.com/wcflobdd/wcfl/benchmarks/bdd

go 1.26

require (
	github.com/dalzilio/rudd v1.1.1-0.20230806153452-9e08a6ea8170
	github.com/stretchr/testify v1.12.1
	github.com/wcflobdd/wcfl v0.0.0
)

require go.yaml.in/yaml/v3 v3.0.5 // indirect

replace github.com/wcflobdd/wcfl => ../..
