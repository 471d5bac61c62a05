//! Flat columns in a Parquet file, through polars's own Parquet layer. Its data frames would double the binary.

use anyhow::{Context, Result};
use polars_arrow::array::{Array, PrimitiveArray, Utf8ViewArray};
use polars_arrow::datatypes::{ArrowDataType, ArrowSchema, Field};
use polars_arrow::record_batch::RecordBatchT;
use polars_buffer::Buffer;
use polars_compute::cast::cast_default;
use polars_parquet::read::{self, BasicDecompressor, FileMetadata, PageReader};
use polars_parquet::write::{self, CompressionOptions, FileWriter, KeyValue, StatisticsOptions, Version, WriteOptions};
use std::io::Cursor;
use std::sync::Arc;

/// The rows of a row group.
const GROUP: usize = 1 << 18;

/// The values of a column, or of its part in one row group.
pub type Column = Box<dyn Array>;

/// A column of text.
pub fn texts(values: &[&str]) -> Column {
    Utf8ViewArray::from_slice_values(values).boxed()
}

/// A column of whole numbers, with gaps.
pub fn wholes(values: &[Option<i64>]) -> Column {
    PrimitiveArray::from(values).boxed()
}

/// A column of floats.
pub fn reals(values: Vec<f64>) -> Column {
    PrimitiveArray::from_vec(values).boxed()
}

/// The bytes of a file with these columns, which are equally long, and this metadata.
pub fn write(columns: &[(&str, Column)], metadata: Vec<(&str, String)>) -> Result<Vec<u8>> {
    let field = |(name, column): &(&str, Column)| Field::new((*name).into(), column.dtype().clone(), true);
    let schema = Arc::new(columns.iter().map(field).collect::<ArrowSchema>());
    let options = WriteOptions {
        statistics: StatisticsOptions::empty(),
        version: Version::V1,
        compression: CompressionOptions::Snappy,
        data_page_size: None,
    };
    let mut file = FileWriter::try_new(Vec::new(), (*schema).clone(), options)?;
    let rows = columns.first().map_or(0, |(_, column)| column.len());
    for first in (0..rows).step_by(GROUP) {
        let count = GROUP.min(rows - first);
        let parts = columns.iter().map(|(_, column)| column.sliced(first, count)).collect();
        let encodings = columns.iter().map(|(_, column)| write::get_dtype_encoding(column.dtype())).collect();
        let (group, types) = (RecordBatchT::try_new(count, schema.clone(), parts)?, file.parquet_schema().fields());
        file.write(count as u64, write::row_group_iter(group, encodings, types.to_vec(), options))?;
    }
    let own = metadata.into_iter().map(|(key, value)| KeyValue { key: key.to_owned(), value: Some(value) });
    file.end(Some(std::iter::once(write::schema_to_metadata_key(&schema)).chain(own).collect()))?;
    Ok(file.into_inner())
}

/// A file whose footer has been read. Reading a damaged one may panic.
pub struct File {
    bytes: Buffer<u8>,
    footer: FileMetadata,
}

impl File {
    /// Reads the footer.
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { footer: read::read_metadata(&mut Cursor::new(&bytes))?, bytes: bytes.into() })
    }

    /// Each key and its value.
    pub fn metadata(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.footer.key_value_metadata().iter().flatten().map(|entry| (entry.key.as_str(), entry.value.as_deref()))
    }

    /// A column in parts, cast to `kind`, whose arrays are of type `A`.
    fn parts<A: Clone + 'static>(&self, name: &str, kind: &ArrowDataType) -> Result<Vec<A>> {
        let (schema, mut parts) = (read::infer_schema(&self.footer)?, Vec::new());
        let missing = || format!("it has no column `{name}`");
        let field = schema.get(name).with_context(missing)?;
        for group in &self.footer.row_groups {
            let (mut pages, mut types) = (Vec::new(), Vec::new());
            for chunk in group.columns_under_root_iter(name).with_context(missing)? {
                let bytes =
                    self.bytes.clone().sliced(chunk.byte_range().start as usize..chunk.byte_range().end as usize);
                pages.push(BasicDecompressor::new(
                    PageReader::new(Cursor::new(bytes), chunk, vec![], usize::MAX),
                    vec![],
                ));
                types.push(&chunk.descriptor().descriptor.primitive_type);
            }
            for part in read::column_iter_to_arrays(pages, types, field.clone(), None)?.0 {
                parts.push(cast_default(&*part, kind)?.as_any().downcast_ref::<A>().with_context(missing)?.clone());
            }
        }
        Ok(parts)
    }

    /// A column of text, in parts.
    pub fn texts(&self, name: &str) -> Result<Vec<Utf8ViewArray>> {
        self.parts(name, &ArrowDataType::Utf8View)
    }

    /// A column of whole numbers, with 0 in its gaps.
    pub fn wholes(&self, name: &str) -> Result<Vec<u64>> {
        let parts = self.parts::<PrimitiveArray<i64>>(name, &ArrowDataType::Int64)?;
        Ok(parts.iter().flatten().map(|number| number.map_or(0, |&number| number as u64)).collect())
    }

    /// A column of floats, with NaN in its gaps.
    pub fn reals(&self, name: &str) -> Result<Vec<f64>> {
        let parts = self.parts::<PrimitiveArray<f64>>(name, &ArrowDataType::Float64)?;
        Ok(parts.iter().flatten().map(|number| number.copied().unwrap_or(f64::NAN)).collect())
    }
}
