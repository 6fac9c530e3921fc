# Writes the bundled surveys from the R packages sp, gstat and MASS. Run from the repository's root,
# then run scripts/build-examples.py.
suppressMessages({library(sp); library(gstat)})
data(meuse); data(meuse.grid); data(meuse.area); data(jura)
save <- function(table, name) write.csv(table, file.path("tests/data", name), row.names = FALSE, na = "")
save(meuse, "meuse.csv")
save(meuse.grid[c("x", "y", "dist", "soil", "ffreq")], "meuse_grid.csv")
save(setNames(as.data.frame(meuse.area), c("x", "y")), "meuse_area.csv")
metals <- c("Xloc", "Yloc", "Landuse", "Rock", "Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn")
save(jura.pred[metals], "jura_prediction.csv")
save(jura.val[metals], "jura_validation.csv")
save(MASS::gilgais, "gilgais.csv")
