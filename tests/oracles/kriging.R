# Writes gstat's and nlme's results on Meuse to tests/data. Run from the repository's root.
suppressMessages({library(sp); library(gstat); library(nlme)})
data(meuse); data(meuse.grid)
table <- meuse
coordinates(meuse) <- ~x + y
# Moved off the whole metres, so that no two samples tie for the last place in a neighbourhood.
cells <- meuse.grid[seq(5, nrow(meuse.grid), 62), ]
cells$x <- cells$x + 0.137; cells$y <- cells$y + 0.291
coordinates(cells) <- ~x + y
save <- function(rows, name) write.csv(rows, file.path("tests/data", name), row.names = FALSE, na = "")

spherical <- vgm(0.59, "Sph", 897, 0.05)
turned <- vgm(0.5, "Exp", 400, 0.06, anis = c(40, 0.4))
nested <- vgm(0.3, "Sph", 1200, anis = c(30, 0.5), add.to = vgm(0.25, "Exp", 120, 0.04))
meuse$error <- 0.01 * (seq_along(meuse$zinc) %% 7 + 1)
results <- list(x = cells$x, y = cells$y, dist = cells$dist)
add <- function(name, model, formula = log(zinc) ~ 1, ...) {
  kriged <- krige(formula, meuse, cells, model, debug.level = 0, ...)
  results[[name]] <<- kriged$var1.pred
  results[[paste0(name, "_variance")]] <<- kriged$var1.var
}
for (scope in c("global", "local")) {
  most <- if (scope == "local") 24 else Inf
  named <- function(name) paste(name, scope, sep = "_")
  add(named("ordinary"), spherical, nmax = most)
  add(named("simple"), spherical, nmax = most, beta = 5.9)
  add(named("linear_trend"), spherical, log(zinc) ~ x + y, nmax = most)
  add(named("quadratic_trend"), spherical, nmax = most, log(zinc) ~ I(x / 1e3 - 180) + I(y / 1e3 - 331) +
      I((x / 1e3 - 180)^2) + I((y / 1e3 - 331)^2) + I((x / 1e3 - 180) * (y / 1e3 - 331)))
  add(named("external_drift"), spherical, log(zinc) ~ dist, nmax = most)
  add(named("anisotropic"), turned, nmax = most)
  add(named("nested"), nested, nmax = most)
  add(named("unbounded"), vgm(0.0007, "Lin", 0, 0.08), nmax = most)
  add(named("measurement_error"), spherical, nmax = most, weights = 1 / meuse$error)
}
add("radius", spherical, maxdist = 260, nmin = 4)
add("radius_and_count", spherical, maxdist = 400, nmax = 10)
for (shape in c("Cir", "Pen", "Gau", "Bes", "Wav", "Hol")) add(shape, vgm(0.5, shape, 450, 0.1))
add("Mat", vgm(0.5, "Mat", 300, 0.1, kappa = 0.8))
add("Exc", vgm(0.5, "Exc", 300, 0.1, kappa = 1.4))
add("Pow", vgm(0.005, "Pow", 0.7, 0.05))
for (side in c(40, 400)) {
  steps <- (seq(60) - 30.5) / 60 * side
  add(paste0("block_", side), spherical, block = expand.grid(x = steps, y = steps), nmax = 24)
}
save(as.data.frame(results), "gstat_kriging.csv")

ring <- function(x, y, hole = FALSE) Polygon(cbind(x + 179000, y + 330000), hole)
fields <- SpatialPolygons(list(
  Polygons(list(ring(c(0, 100, 900, 800, 0), c(200, 1100, 700, 100, 200))), "quadrangle"),
  Polygons(list(ring(c(1000, 1000, 1800, 1800, 1000), c(2000, 2800, 2800, 2000, 2000)),
                ring(c(1200, 1600, 1600, 1200, 1200), c(2200, 2200, 2600, 2600, 2200), TRUE)), "holed"),
  Polygons(list(ring(c(200, 170, 1470, 1500, 200), c(900, 930, 2230, 2200, 900))), "strip")))
means <- predict(gstat(NULL, "z", log(zinc) ~ 1, meuse, model = spherical), fields, debug.level = 0,
                 sps.args = list(cellsize = 5, type = "regular", offset = c(0.5, 0.5)))
save(data.frame(estimate = means$z.pred, variance = means$z.var), "gstat_polygons.csv")

save(data.frame(
  global = krige.cv(log(zinc) ~ 1, meuse, spherical, verbose = FALSE)$zscore,
  trend = krige.cv(log(zinc) ~ x + y, meuse, spherical, verbose = FALSE)$zscore), "gstat_validation.csv")

rows <- function(name, ...) cbind(case = name, as.data.frame(variogram(...))[c("np", "dist", "gamma", "dir.hor")])
save(rbind(
  rows("default", log(zinc) ~ 1, meuse),
  rows("lags", log(zinc) ~ 1, meuse, width = 100, cutoff = 1250),
  rows("cressie", log(zinc) ~ 1, meuse, width = 100, cutoff = 1000, cressie = TRUE),
  rows("directions", log(zinc) ~ 1, meuse, width = 200, cutoff = 1400, alpha = c(0, 30, 90, 135), tol.hor = 20),
  rows("residual", log(zinc) ~ x + y, meuse, width = 100, cutoff = 1000),
  rows("indicator", I(zinc > 500) ~ 1, meuse, width = 100, cutoff = 1000),
  rows("edges", log(zinc) ~ 1, meuse, boundaries = c(0, 60, 150, 400, 1000))), "gstat_variograms.csv")

whole <- variogram(log(zinc) ~ 1, meuse)
fits <- sapply(c(gstat = 7, pairs = 1), function(method) {
  model <- fit.variogram(whole, spherical, fit.method = method)
  c(nugget = model$psill[1], sill = model$psill[2], range = model$range[2])
})
save(as.data.frame(fits), "gstat_fits.csv")

fit <- gls(log(zinc) ~ sqrt(dist), table, corExp(c(200, 0.3), ~x + y, nugget = TRUE), method = "REML")
shares <- coef(fit$modelStruct$corStruct, unconstrained = FALSE)
save(data.frame(nugget = fit$sigma^2 * shares[[2]], sill = fit$sigma^2 * (1 - shares[[2]]), range = shares[[1]],
                coefficient = coef(fit), error = sqrt(diag(vcov(fit)))), "nlme_reml.csv")
