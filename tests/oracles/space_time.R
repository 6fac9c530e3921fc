# Writes gstat's space-time kriging of simulated visits to tests/data. Run from the repository's root.
suppressMessages({library(sp); library(spacetime); library(gstat)})
set.seed(1)
sites <- data.frame(x = round(runif(25, 0, 100), 2), y = round(runif(25, 0, 100), 2))
visits <- merge(sites, data.frame(day = c(0, 3, 10, 11, 25)))[sort(sample(125, 90)), ]
visits$value <- round(sin(visits$x / 20) + cos(visits$day / 6) + rnorm(90, 0, 0.3), 3)
write.csv(visits, "tests/data/space_time_samples.csv", row.names = FALSE)
# New places and old ones, on days of a survey, between them and after them.
places <- rbind(data.frame(x = round(runif(5, 0, 100), 2), y = round(runif(5, 0, 100), 2)), sites[1:3, ])
results <- merge(places, data.frame(day = c(3, 7, 25, 30)))
start <- as.POSIXct("2024-01-01", tz = "UTC")
as_places <- function(rows) STI(SpatialPoints(rows[c("x", "y")]), start + 86400 * rows$day, start + 86400 * rows$day)
samples <- STIDF(as_places(visits)@sp, start + 86400 * visits$day, visits["value"], start + 86400 * visits$day)
models <- list(
  separable = vgmST("separable", space = vgm(0.8, "Exp", 30, 0.2), time = vgm(0.9, "Sph", 20, 0.1), sill = 1.5),
  sum_metric = vgmST("sumMetric", space = vgm(0.5, "Sph", 60, 0.1), time = vgm(0.4, "Exp", 8, 0.05),
                     joint = vgm(0.3, "Exp", 25, 0.08), stAni = 2.5)
)
for (name in names(models)) {
  attr(models[[name]], "temporal unit") <- "days"
  kriged <- krigeST(value ~ 1, samples, as_places(results), models[[name]], computeVar = TRUE, progress = FALSE)
  results[[name]] <- kriged@data$var1.pred
  results[[paste0(name, "_variance")]] <- kriged@data$var1.var
}
write.csv(results, "tests/data/gstat_space_time.csv", row.names = FALSE)
