//! Blocks of bytes. The first few stay in memory, and the rest share one temporary file.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    process,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError, Weak,
        atomic::{AtomicUsize, Ordering},
    },
};

pub const BLOCK_BYTES: usize = 32 << 10;
/// For the whole process.
const BLOCKS_IN_MEMORY: usize = 128;

static IN_MEMORY: AtomicUsize = AtomicUsize::new(0);
/// With the process that made it, since a forked child must not write to its parent's file.
static SHARED: Mutex<(u32, Weak<Mutex<Store>>)> = Mutex::new((0, Weak::new()));

pub enum Block {
    Memory(Box<[u8]>),
    /// With its offset in the file.
    Stored(Arc<Mutex<Store>>, u64),
}

/// The file has no name, so it goes with its last block or with the process.
pub struct Store {
    file: File,
    end: u64,
    free: Vec<u64>,
}

impl Block {
    /// It stays in memory if the disk refuses it.
    pub fn new(bytes: &[u8]) -> Self {
        let stored =
            (IN_MEMORY.load(Ordering::Relaxed) >= BLOCKS_IN_MEMORY).then(|| Self::stored(bytes).ok());
        stored.flatten().unwrap_or_else(|| {
            IN_MEMORY.fetch_add(1, Ordering::Relaxed);
            Self::Memory(bytes.into())
        })
    }

    fn stored(bytes: &[u8]) -> io::Result<Self> {
        let shared = shared_store()?;
        let mut store = locked(&shared);
        let offset = store.free.pop().unwrap_or(store.end);
        store.file.seek(SeekFrom::Start(offset))?;
        store.file.write_all(bytes)?;
        store.end = store.end.max(offset + BLOCK_BYTES as u64);
        drop(store);
        Ok(Self::Stored(shared, offset))
    }

    pub fn read(&self, start: usize, into: &mut [u8]) -> io::Result<()> {
        match self {
            Self::Memory(bytes) => bytes[start..].as_ref().read_exact(into),
            Self::Stored(store, offset) => {
                let file = &mut locked(store).file;
                file.seek(SeekFrom::Start(offset + start as u64)).and_then(|_| file.read_exact(into))
            }
        }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        match self {
            Self::Memory(_) => drop(IN_MEMORY.fetch_sub(1, Ordering::Relaxed)),
            Self::Stored(store, offset) => locked(store).free.push(*offset),
        }
    }
}

fn shared_store() -> io::Result<Arc<Mutex<Store>>> {
    let mut shared = locked(&SHARED);
    if let Some(store) = shared.1.upgrade().filter(|_| shared.0 == process::id()) {
        return Ok(store);
    }
    let store = Arc::new(Mutex::new(Store { file: tempfile::tempfile()?, end: 0, free: Vec::new() }));
    *shared = (process::id(), Arc::downgrade(&store));
    Ok(store)
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
