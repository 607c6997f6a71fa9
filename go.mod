module github.com/pdsp-go/pdsp

go 1.26.0
