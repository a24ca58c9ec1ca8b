// The interface of a 3D snapshot, as glass: a ray through each pixel is tinted wherever C passes a half.
// Of a stretched grid it shows the core.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/allocate.h"
#include "driver/output/snapshot.h"
#include "driver/report/image.h"
#include "driver/report/sections.h"

enum { MOST_POINTS = 192, PIXELS = 560 }; // along a side; a finer grid is sampled

// Lengths count the sampled points, which lie at the centres of a box of size `n`.
struct scene {
    int n[3];
    float *fraction;
    double *floor, floor_range[2]; // the temperature on z_min, if it is heated; not sampled
    size_t floor_rows, floor_columns;
    double right[3], up[3], ahead[3], zoom;
};

static float *read_fraction(hid_t snapshot, const struct domain *domain, int n[3])
{
    const struct domain core = core_of(domain);
    const int longest = (int)fmax(fmax(core.cells[0], core.cells[1]), core.cells[2]),
              every = 1 + (longest - 1) / MOST_POINTS;
    hsize_t start[3] = {0}, step[3], count[3], size = 1;
    for (int a = 0; a < 3; a++) {
        n[a] = (core.cells[a] - 1) / every + 1;
        start[2 - a] = (hsize_t)domain->extension[a][0].cells;
        step[2 - a] = (hsize_t)every;
        size *= count[2 - a] = (hsize_t)n[a];
    }
    const hid_t dataset = H5Dopen2(snapshot, "fraction", H5P_DEFAULT), in_file = H5Dget_space(dataset),
                in_memory = H5Screate_simple(3, count, NULL);
    float *values = allocate(size, sizeof *values);
    const bool read = H5Sget_simple_extent_ndims(in_file) == 3 &&
                      H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, step, count, NULL) >= 0 &&
                      H5Dread(dataset, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT, values) >= 0;
    H5Sclose(in_memory);
    H5Sclose(in_file);
    H5Dclose(dataset);
    bool has_phase[2] = {false, false};
    for (size_t m = 0; read && m < size; m++)
        has_phase[values[m] > 0.5] = true;
    if (has_phase[GAS] && has_phase[LIQUID])
        return values;
    free(values);
    return NULL;
}

static void read_floor(struct scene *scene, hid_t snapshot, const struct domain *domain)
{
    size_t rows = 0, columns = 0;
    double *whole =
        domain->extension[2][0].cells ? NULL : read_table(snapshot, name_wall(4).temperature, &rows, &columns);
    if (!whole || rows != (size_t)domain->cells[1] || columns != (size_t)domain->cells[0]) {
        free(whole);
        return;
    }
    const struct domain core = core_of(domain);
    const double *corner = whole + columns * (size_t)domain->extension[1][0].cells + domain->extension[0][0].cells;
    scene->floor = whole;
    scene->floor_rows = (size_t)core.cells[1];
    scene->floor_columns = (size_t)core.cells[0];
    for (size_t row = 0; row < scene->floor_rows; row++)
        memmove(whole + row * scene->floor_columns, corner + row * columns, scene->floor_columns * sizeof *whole);
    find_range(whole, scene->floor_rows * scene->floor_columns, scene->floor_range);
}

// C less a half.
static double level_at(const struct scene *scene, const double point[3])
{
    ptrdiff_t first = 0, next[3], apart = 1;
    double share[3], sum = -0.5;
    for (int a = 0; a < 3; apart *= scene->n[a++]) {
        const double last = scene->n[a] - 1, place = point[a] < 0.5 ? 0 : point[a] - 0.5 > last ? last : point[a] - 0.5;
        first += apart * (int)place;
        next[a] = place < last ? apart : 0;
        share[a] = place - (int)place;
    }
    for (int row = 0; row < 4; row++) {
        const float *line = scene->fraction + first + row % 2 * next[1] + row / 2 * next[2];
        sum += (row % 2 ? share[1] : 1 - share[1]) * (row / 2 ? share[2] : 1 - share[2]) *
               (line[0] + share[0] * (line[next[0]] - line[0]));
    }
    return sum;
}

static void point_along(const struct scene *scene, const double start[3], double distance, double point[3])
{
    for (int a = 0; a < 3; a++)
        point[a] = start[a] + distance * scene->ahead[a];
}

// Lays the surface at a point over what lies behind it. It is darker and denser where the ray grazes it.
static void tint(const struct scene *scene, const double point[3], double colour[3])
{
    double facing = 0, lit = 0, length = 1e-30;
    for (int a = 0; a < 3; a++) {
        double above[3] = {point[0], point[1], point[2]}, below[3] = {point[0], point[1], point[2]};
        above[a] += 1.2;
        below[a] -= 1.2;
        const double slope = level_at(scene, above) - level_at(scene, below);
        facing += slope * scene->ahead[a];
        lit += slope * (0.8 * scene->ahead[a] - 0.48 * scene->up[a] + 0.36 * scene->right[a]);
        length += slope * slope;
    }
    const double light = fabs(lit) / sqrt(length), opacity = 0.85 - 0.45 * fabs(facing) / sqrt(length),
                 blue[3] = {40, 130, 200};
    for (int c = 0; c < 3; c++)
        colour[c] += opacity * (fmin(255, blue[c] * (0.35 + 0.9 * light) + 170 * pow(light, 30)) - colour[c]);
}

// From the back to the front.
static void trace_ray(const struct scene *scene, const double start[3], unsigned char pixel[3])
{
    double enters = -INFINITY, leaves = INFINITY, point[3];
    for (int a = 0; a < 3; a++) {
        const double low = -start[a] / scene->ahead[a], high = (scene->n[a] - start[a]) / scene->ahead[a];
        enters = fmax(enters, fmin(low, high));
        leaves = fmin(leaves, fmax(low, high));
    }
    pixel[0] = pixel[1] = pixel[2] = 255;
    if (enters >= leaves)
        return;
    point_along(scene, start, leaves, point);
    if (scene->floor && point[2] < 1e-6) {
        const double row = fmin(point[1] / scene->n[1], 0.999999) * (double)scene->floor_rows,
                     column = fmin(point[0] / scene->n[0], 0.999999) * (double)scene->floor_columns;
        colour_of(scene->floor[(size_t)fmax(row, 0) * scene->floor_columns + (size_t)fmax(column, 0)],
                  scene->floor_range, pixel);
    }
    double colour[3] = {pixel[0], pixel[1], pixel[2]}, behind = level_at(scene, point);
    const int steps = 1 + (int)((leaves - enters) / 0.8);
    for (int step = 1; step <= steps; step++) {
        point_along(scene, start, leaves - step * (leaves - enters) / steps, point);
        const double level = level_at(scene, point);
        if ((level > 0) != (behind > 0)) {
            point_along(scene, point, level / (level - behind) * (leaves - enters) / steps, point);
            tint(scene, point, colour);
        }
        behind = level;
    }
    for (int c = 0; c < 3; c++)
        pixel[c] = (unsigned char)lround(colour[c]);
}

static void write_corner(FILE *page, const struct scene *scene, char command, int corner)
{
    double across = 0, down = 0;
    for (int a = 0; a < 3; a++) {
        across += ((corner >> a & 1) - 0.5) * scene->n[a] * scene->right[a];
        down -= ((corner >> a & 1) - 0.5) * scene->n[a] * scene->up[a];
    }
    fprintf(page, "%c%.1f %.1f", command, 0.5 * PIXELS + scene->zoom * across, 0.5 * PIXELS + scene->zoom * down);
}

static void aim_camera(struct scene *scene)
{
    const double turn = 0.45, dip = 0.35;
    const double right[3] = {cos(turn), sin(turn), 0},
                 ahead[3] = {-sin(turn) * cos(dip), cos(turn) * cos(dip), -sin(dip)},
                 up[3] = {-sin(turn) * sin(dip), cos(turn) * sin(dip), cos(dip)};
    double width = 0, height = 0;
    for (int a = 0; a < 3; a++) {
        width += scene->n[a] * fabs(scene->right[a] = right[a]);
        height += scene->n[a] * fabs(scene->up[a] = up[a]);
        scene->ahead[a] = ahead[a];
    }
    scene->zoom = (PIXELS - 4) / fmax(width, height);
}

void write_view(FILE *page, hid_t snapshot, const struct problem *problem)
{
    struct scene scene = {0};
    if (!(scene.fraction = read_fraction(snapshot, &problem->domain, scene.n)))
        return;
    read_floor(&scene, snapshot, &problem->domain);
    aim_camera(&scene);
    unsigned char *pixels = allocate((size_t)PIXELS * PIXELS, 3);
    for (int row = 0; row < PIXELS; row++)
        for (int column = 0; column < PIXELS; column++) {
            double start[3];
            for (int a = 0; a < 3; a++)
                start[a] = 0.5 * scene.n[a] +
                           ((column + 0.5 - 0.5 * PIXELS) * scene.right[a] - (row + 0.5 - 0.5 * PIXELS) * scene.up[a]) /
                               scene.zoom;
            trace_ray(&scene, start, pixels + (ptrdiff_t)3 * (row * PIXELS + column));
        }
    fprintf(page,
            "<figure><figcaption>the interface%s</figcaption><svg role=\"img\" id=\"view\" width=\"420\" viewBox=\"0 0 "
            "%d %d\">",
            scene.floor ? ", over the floor's temperature" : "", PIXELS, PIXELS);
    write_pixels(page, pixels, PIXELS, PIXELS);
    fputs("<path fill=\"none\" stroke=\"#889\" d=\"", page);
    for (int edge = 0; edge < 8 * 3; edge++)
        if (!(edge / 3 >> edge % 3 & 1)) {
            write_corner(page, &scene, 'M', edge / 3);
            write_corner(page, &scene, 'L', edge / 3 | 1 << edge % 3);
        }
    fputs("\"/></svg></figure>\n", page);
    free(pixels);
    free(scene.floor);
    free(scene.fraction);
}
