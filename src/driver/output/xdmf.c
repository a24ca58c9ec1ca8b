// XDMF 2 with explicit coordinates: the form whose axis order all readers agree on.
#include <unistd.h>

#include "driver/output/snapshot.h"

static const char opening[] = "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
                              "<Grid Name=\"fields\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
static const char closing[] = "</Grid>\n</Domain>\n</Xdmf>\n";

// A 2D case is shown as one layer of cubes. VTK finds points only where the coordinates ascend.
static void write_mesh(FILE *file, const struct domain *domain, bool is_mirrored, bool ascends)
{
    const int *n = domain->cells;
    fprintf(file, "  <Topology TopologyType=\"3DRectMesh\" Dimensions=\"%d %d %d\"/>\n", n[2] + 1, n[1] + 1, n[0] + 1);
    fputs("  <Geometry GeometryType=\"VXVYVZ\">\n", file);
    for (int a = 0; a < 3; a++) {
        const double shift = a < domain->dims ? 0 : -0.5 * domain->spacing;
        fprintf(file, "   <DataItem Dimensions=\"%d\" NumberType=\"Float\" Precision=\"8\" Format=\"XML\">", n[a] + 1);
        const int sign = is_mirrored && a == 1 ? -1 : 1;
        for (int m = 0; m <= n[a]; m++)
            fprintf(file, " %.15g", sign * (position_at(domain, a, sign < 0 && ascends ? n[a] - m : m) + shift) + 0.0);
        fputs("</DataItem>\n", file);
    }
    fputs("  </Geometry>\n", file);
}

static int bytes_per_value(hid_t snapshot, const char *name)
{
    const hid_t dataset = H5Dopen2(snapshot, name, H5P_DEFAULT), type = H5Dget_type(dataset);
    const int bytes = (int)H5Tget_size(type);
    H5Tclose(type);
    H5Dclose(dataset);
    return bytes;
}

// A restart may change the fields that the snapshots hold, and their precision. Earlier releases wrote no datasets
// BELOW.
static void write_contents(FILE *file, const struct problem *problem, hid_t snapshot, int number, bool is_mirrored)
{
    const int *n = problem->domain.cells;
    struct domain moved = problem->domain;
    read_grid_attributes(snapshot, &moved);
    const bool is_below = is_mirrored && H5Lexists(snapshot, "y" BELOW, H5P_DEFAULT) > 0;
    write_mesh(file, &moved, is_mirrored, is_below);
    FOR_DATASETS(problem, field) {
        const bool is_vector = dataset_components(field) > 1;
        const char *name = dataset_name(problem, field);
        if (H5Lexists(snapshot, name, H5P_DEFAULT) > 0)
            fprintf(file,
                    "  <Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"Cell\">\n"
                    "   <DataItem Dimensions=\"%d %d %d%s\" NumberType=\"Float\" Precision=\"%d\" Format=\"HDF\">"
                    "fields/%06d.h5:/%s%s</DataItem>\n  </Attribute>\n",
                    name, is_vector ? "Vector" : "Scalar", n[2], n[1], n[0], is_vector ? " 3" : "",
                    bytes_per_value(snapshot, name), number,
                    is_mirrored && is_vector && !is_below ? MIRRORED_VELOCITY : name, is_below ? BELOW : "");
    }
}

// An axisymmetric case has a grid on each side of the axis.
static void write_grid(FILE *file, const struct problem *problem, hid_t snapshot, int number, double time)
{
    const bool has_halves = problem->domain.is_axisymmetric;
    fprintf(file, " <Grid Name=\"fields\" GridType=\"%s\">\n  <Time Value=\"%.17g\"/>\n",
            has_halves ? "Collection\" CollectionType=\"Spatial" : "Uniform", time);
    if (!has_halves)
        write_contents(file, problem, snapshot, number, false);
    for (int half = 0; half < 2 * has_halves; half++) {
        fprintf(file, " <Grid Name=\"%s\" GridType=\"Uniform\">\n", half ? "mirrored" : "solved");
        write_contents(file, problem, snapshot, number, half);
        fputs(" </Grid>\n", file);
    }
    fputs(" </Grid>\n", file);
}

static bool append_grid(const struct folder *folder, const struct problem *problem, hid_t snapshot, int number,
                        double time, struct error *error)
{
    char path[LONGEST_PATH];
    const bool begun = access(path_in(folder, "fields.xdmf", path), F_OK) == 0;
    FILE *file = fopen(path, begun ? "r+" : "w");
    if (!file)
        return fail_to_write(path, error);
    const bool placed = begun ? fseek(file, -(long)(sizeof closing - 1), SEEK_END) == 0 : fputs(opening, file) != EOF;
    write_grid(file, problem, snapshot, number, time);
    const bool written = placed && fputs(closing, file) != EOF && !ferror(file);
    return (fclose(file) == 0 && written) || fail_to_write(path, error);
}

bool index_snapshot(const struct folder *folder, const struct problem *problem, int number, struct error *error)
{
    char path[LONGEST_PATH];
    const hid_t snapshot = open_to_read(snapshot_path(folder, number, path));
    double time = 0;
    if (read_attribute(snapshot, "time", H5T_NATIVE_DOUBLE, 0, &time))
        append_grid(folder, problem, snapshot, number, time, error);
    H5Fclose(snapshot);
    return !error->status;
}

bool index_snapshots(const struct folder *folder, const struct problem *problem, int count, struct error *error)
{
    char path[LONGEST_PATH];
    unlink(path_in(folder, "fields.xdmf", path));
    for (int number = 0; number < count && !error->status; number++)
        index_snapshot(folder, problem, number, error);
    return !error->status;
}
