module example.org/myhyperc

go 1.26.0
