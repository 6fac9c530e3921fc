# Writes gstat's cokriging of the Jura data to tests/data. Run from the repository's root.
suppressMessages({library(sp); library(gstat)})
read <- function(name) read.csv(file.path("tests/data", name))
samples <- read("jura_prediction.csv"); held <- read("jura_validation.csv")
# Moved off the sampling grid, so that no two samples tie for the last place in a neighbourhood.
cells <- data.frame(Xloc = held$Xloc[1:40] + 0.01371, Yloc = held$Yloc[1:40] + 0.02913)
# And some that are sites of the co-variables, where the cross nugget counts.
sites <- held[41:46, c("Xloc", "Yloc")]
spatial <- function(rows) { coordinates(rows) <- ~Xloc + Yloc; rows }
layouts <- list(all = samples, some = rbind(samples, held), none = held)

# Zinc enters with its sign changed, which makes its cross-variograms negative.
nugget <- matrix(c(0.25, 0.6, -3, 0.6, 11, -14, -3, -14, 150), 3)
short <- matrix(c(0.4, 1.2, -8, 1.2, 12, -35, -8, -35, 400), 3)
long <- matrix(c(0.2, 3, -6, 3, 60, -120, -6, -120, 380), 3)
models <- list(
  nested = function(u, v) vgm(long[u, v], "Sph", 1.3, add.to = vgm(short[u, v], "Sph", 0.2, nugget[u, v])),
  turned = function(u, v) vgm(long[u, v], "Exp", 0.9, nugget[u, v], anis = c(45, 0.5)),
  linear = function(u, v) vgm(long[u, v], "Lin", 0, nugget[u, v])
)
results <- list(x = c(cells$Xloc, sites$Xloc), y = c(cells$Yloc, sites$Yloc))
add <- function(name, layout, model, most = Inf, trend = "1", means = NULL, ...) {
  ids <- c("Cd", "Ni", "Zn"); left <- c("Cd", "Ni", "I(-Zn)"); joint <- NULL
  for (u in 1:3)
    joint <- gstat(joint, ids[u], as.formula(paste(left[u], "~", trend)), nmax = most, beta = means[u],
                   data = spatial(if (u == 1) samples else layouts[[layout]]), model = model(u, u),
                   set = list(nocheck = 1))
  for (u in 1:2) for (v in (u + 1):3) joint <- gstat(joint, ids[c(u, v)], model = model(u, v))
  kriged <- predict(joint, spatial(rbind(cells, sites)), debug.level = 0, ...)
  known <- c(rep(1, nrow(cells)), rep(if (is.finite(most)) NA else 1, nrow(sites)))
  results[[name]] <<- known * kriged$Cd.pred
  results[[paste0(name, "_variance")]] <<- known * kriged$Cd.var
}
for (layout in names(layouts)) {
  add(paste0(layout, "_global"), layout, models$nested)
  add(paste0(layout, "_local"), layout, models$nested, 16)
}
add("turned", "some", models$turned, 16)
add("linear", "some", models$linear, 16)
add("trend", "some", models$nested, trend = "Xloc + Yloc")
add("simple", "some", models$nested, 16, means = c(1.3, mean(layouts$some$Ni), -mean(layouts$some$Zn)))
steps <- (1:40 - 20.5) / 40 * 0.25
add("block", "some", models$nested, 16, block = expand.grid(x = steps, y = steps))
write.csv(results, "tests/data/gstat_cokriging.csv", row.names = FALSE, na = "")

pair <- gstat(gstat(NULL, "Cd", Cd ~ 1, spatial(samples)), "Zn", I(-Zn) ~ 1, spatial(samples))
cross <- variogram(pair, width = 0.1507, cutoff = 1.507)
write.csv(cross[cross$id == "Cd.Zn", c("np", "dist", "gamma")], "tests/data/gstat_cross_variogram.csv", row.names = FALSE)
