import asyncio
from concurrent.futures import ThreadPoolExecutor

from gaugebook.api.turns import AT_ONCE, Turns


def crowd(app, count, method="GET", path="/equipment"):
    async def visit():
        turns = Turns(app)
        visits = (turns({"type": "http", "method": method, "path": path}, None, None) for _ in range(count))
        return await asyncio.wait_for(asyncio.gather(*visits, return_exceptions=True), 60)

    with ThreadPoolExecutor(1) as pool:  # Playwright may have a loop running in this thread.
        return pool.submit(asyncio.run, visit()).result()


def most_at_once(**request):
    inside, counts = set(), []

    async def app(*_):
        inside.add(asyncio.current_task())
        await asyncio.sleep(0)
        counts.append(len(inside))
        inside.remove(asyncio.current_task())
        raise RuntimeError

    assert [type(each) for each in crowd(app, 20, **request)] == [RuntimeError] * 20
    return max(counts)


def test_requests_queue_and_one_that_fails_frees_its_place():
    assert most_at_once() == most_at_once(method="POST") == AT_ONCE
    assert most_at_once(path="/health") == 20


def test_slow_requests_do_not_shut_the_others_out():
    all_inside = asyncio.Barrier(AT_ONCE + 1)

    async def app(*_):
        await all_inside.wait()

    assert crowd(app, AT_ONCE + 1) == [None] * (AT_ONCE + 1)
