// cuBLAS's batched product of matrices, by its definition.
#include <cublas_v2.h>

#include "standin.hpp"

struct cublasContext {
    int device;
    cudaStream_t stream;
};

// By columns, as it is stored.
struct matrices {
    const double *data;
    long long rows, columns, leading, apart;

    bool fit(int count, int device) const
    {
        const long long span = (count - 1) * apart + (columns - 1) * leading + rows;
        return leading >= rows && device_holding(data, span * sizeof *data) == device;
    }
    double at(bool transposed, int number, int row, int column) const
    {
        return data[number * apart + (transposed ? row * leading + column : column * leading + row)];
    }
};

cublasStatus_t cublasCreate(cublasHandle_t *handle)
{
    const auto lock = lock_runtime();
    *handle = new cublasContext{current_device(), nullptr};
    counts.allocations++; // its work space
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream)
{
    handle->stream = stream;
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle)
{
    const auto lock = lock_runtime();
    finish_streams(handle->device);
    delete handle;
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDgemmStridedBatched(cublasHandle_t handle, cublasOperation_t transa, cublasOperation_t transb,
                                         int m, int n, int k, const double *alpha, const double *A, int lda,
                                         long long strideA, const double *B, int ldb, long long strideB,
                                         const double *beta, double *C, int ldc, long long strideC, int batchCount)
{
    const auto lock = lock_runtime();
    const bool turns_a = transa != CUBLAS_OP_N, turns_b = transb != CUBLAS_OP_N;
    const matrices a = {A, turns_a ? k : m, turns_a ? m : k, lda, strideA},
                   b = {B, turns_b ? n : k, turns_b ? k : n, ldb, strideB}, c = {C, m, n, ldc, strideC};
    if (*alpha != 1 || *beta != 0)
        return CUBLAS_STATUS_NOT_SUPPORTED;
    if (handle->device != current_device() || C == A || C == B || !a.fit(batchCount, handle->device) ||
        !b.fit(batchCount, handle->device) || !c.fit(batchCount, handle->device))
        return CUBLAS_STATUS_INVALID_VALUE;
    const auto work = [=] {
        for (int number = 0; number < batchCount; number++)
            for (int column = 0; column < n; column++)
                for (int row = 0; row < m; row++) {
                    double sum = 0;
                    for (int inner = 0; inner < k; inner++)
                        sum += a.at(turns_a, number, row, inner) * b.at(turns_b, number, inner, column);
                    C[number * strideC + (long long)column * ldc + row] = sum;
                }
    };
    counts.launches++;
    return standin_enqueue(handle->stream, work) == cudaSuccess ? CUBLAS_STATUS_SUCCESS
                                                                : CUBLAS_STATUS_EXECUTION_FAILED;
}
