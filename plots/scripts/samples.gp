# A map of sample points, coloured by value if they have one.
eval map_axes
set title heading . ": " . sample_count noenhanced
set cbrange [sample_range[1]:sample_range[2]]
set cblabel signal_name offset 1.5 noenhanced
set format cb "%.8g"
dot_size = dots < 400 ? 1.0 : 17 / sqrt(dots) + 0.2
if (has_values) {
    set rmargin at screen 0.84
    plot $samples with points pointtype 7 pointsize dot_size palette notitle, @map_frame
} else {
    plot $samples using 1:2 with points linetype 1 pointtype 7 pointsize 0.7 * dot_size notitle, \
        @map_frame
}
